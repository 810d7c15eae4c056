using System.Text;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;

namespace FireRisk.Cli.Tests.Hosting;

public sealed class SettingsTests : IDisposable
{
    private readonly DataFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public void Settings_ComeFromFileThenVariablesThenFlags()
    {
        File.WriteAllText(
            _data.PathOf(SettingsFile.Name),
            """
            { // As Notepad saves it.
              "brokerUser": "from.file", "certificatePassword": "from file", "certificateKey": "from file",
              "Monitoring": { "staleAfterDays": 1.5 },
            }
            """,
            Encoding.Unicode);

        // Variables are seen by tests running alongside, so these two are settings that have no effect by themselves.
        string[] variables = ["FIRERISK_CERTIFICATEPASSWORD", "FIRERISK_CERTIFICATEKEY"];
        Array.ForEach(variables, name => Environment.SetEnvironmentVariable(name, "from variable"));
        ServiceSettings settings = SettingsFile.Load(
            new Dictionary<string, string?> { ["Data"] = _data.Path, ["CertificateKey"] = "from flag" });
        Array.ForEach(variables, name => Environment.SetEnvironmentVariable(name, null));

        Assert.Equal(
            ("from.file", "from variable", "from flag"),
            (settings.BrokerUser, settings.CertificatePassword, settings.CertificateKey));
        Assert.Equal(TimeSpan.FromHours(36), settings.Sections.Get<MonitoringSettings>("Monitoring").StaleAfter);
    }

    [Theory]
    [InlineData("""{ "htpp": "http://127.0.0.1:0" }""", "no setting \"htpp\"")]
    [InlineData("""{ "demo": true }""", "no setting \"demo\"")]
    [InlineData("""{ "postgres": { "host": "db" } }""", "\"postgres\" takes a single value")]
    [InlineData("""{ "logLevel": "loud" }""", "one of trace, debug, information, warning, error, critical, none, not \"loud\"")]
    [InlineData("""{ "monitoring": 5 }""", "a group of settings")]
    [InlineData("""{ "logFormat": 7 }""", "one of text, json")]
    [InlineData("""{ "monitoring": { "staleAfterDays": "1,5" } }""", "must be a number")]
    [InlineData("""{ "monitoring": { "silentAfter": 5 } }""", "silentAfter\"")]
    [InlineData("""{ "monitoring": { "silentAfterMinutes": 0 } }""", "above zero")]
    [InlineData("""{ "postgres": "hunter2" }""", "setting postgres")]
    [InlineData("""{ "broker": "mqtt://host:hunter2@127.0.0.1" }""", "brokerPassword")]
    [InlineData("{\n\"http\": \"a\"\n\"mqtt\": \"b\" }", "line 3")]
    public async Task Setting_ThatIsWrong_StopsTheStartWithOneLine(string json, string cause)
    {
        File.WriteAllText(_data.PathOf(SettingsFile.Name), json);

        string message = await _data.RefusalAsync("serve", "--http", "http://127.0.0.1:0", "--mqtt", "127.0.0.1:0")
            .WaitAsync(Eventually.Deadline);

        Assert.Contains(cause, Assert.Single(message.TrimEnd().Split('\n')));
        Assert.DoesNotContain("hunter2", message);
    }
}
