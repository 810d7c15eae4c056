using System.Text;
using System.Text.Json;

namespace FireRisk.Protocol.Tests.Readings;

public class ReadingJsonTests
{
    private const string Loop =
        """{"boot":7,"seq":41,"uptimeMs":24600000,"timeMs":1750024600000,"kind":"loop","microOhm":451200,"milliCelsius":21000}""";

    private const string Insulation =
        """{"boot":7,"seq":42,"uptimeMs":25300000,"kind":"insulation","volts":500,"r15KiloOhm":625,"""
        + """ "r30KiloOhm":810,"r60KiloOhm":1000,"r600KiloOhm":3200}""";

    private const string Load =
        """{"boot":7,"seq":43,"uptimeMs":1,"kind":"load","circuit":"Кухня","periodMs":60,"overloadMs":5}""";

    [Fact]
    public void Loop_IsReadAndWrittenAsPublished()
    {
        Reading reading = Accepted(Loop);

        Assert.Equal((7, 41, 24600000, 1750024600000), (reading.Boot, reading.Seq, reading.UptimeMs, reading.TimeMs));
        Assert.Equal(
            (ReadingKind.Loop, 451200, 21000, "main"), (reading.Kind, reading.MicroOhm, reading.MilliCelsius, reading.Circuit));
        Assert.Equal(Loop, Encoding.UTF8.GetString(ReadingJson.Encode(reading)));
    }

    [Fact]
    public void Phase_IsReadAndWritten_AndIsZeroWhenAbsent()
    {
        string onL2 = Loop.Replace("\"microOhm", "\"phase\":2,\"microOhm");

        Assert.Equal((2, 0), (Accepted(onL2).Phase, Accepted(Loop).Phase));
        Assert.Equal(onL2, Encoding.UTF8.GetString(ReadingJson.Encode(Accepted(onL2))));
    }

    [Fact]
    public void Insulation_IsReadAndWrittenAsPublished()
    {
        Reading reading = Accepted(Insulation);

        Assert.Equal((625, 810, 1000, 3200), (reading.R15KiloOhm, reading.R30KiloOhm, reading.R60KiloOhm, reading.R600KiloOhm));
        Assert.Equal(Reading.Absent, reading.TimeMs);
        Assert.Equal(Insulation.Replace(" ", ""), Encoding.UTF8.GetString(ReadingJson.Encode(reading)));
    }

    [Theory]
    [InlineData("\"microOhm\":451200", "\r\n\t\"microOhm\" : 451200 ")]
    [InlineData("451200", "451200.000")]
    [InlineData("451200", "4.512E+5")]
    [InlineData("451200", "4512000000e-4")]
    [InlineData("microOhm", "micro\\u004fhm")]
    [InlineData("\"loop\"", "\"l\\u006F\\u006fp\"")]
    [InlineData("{", "\uFEFF {")]
    [InlineData("{", """{"extra":{"microOhm":1,"list":[1.5,"}\"",null,{}],"seq":2},""")]
    [InlineData("{", """{"circuit":null,"steps":null,"r60KiloOhm":"not of this kind",""")]
    [InlineData("{", """{"seq":41,""")]
    public void AnySpelling_GivesTheSameReading(string part, string spelling) =>
        Assert.Equal(Loop, Encoding.UTF8.GetString(ReadingJson.Encode(Accepted(Loop.Replace(part, spelling)))));

    [Theory]
    [InlineData(Loop, "451200", "-5", "microOhm is -5; it must be from 1000 to 100000000")]
    [InlineData(Loop, "451200", "451200,\"phase\":4", "phase is 4")]
    [InlineData(Loop, "451200", "0", "microOhm is 0")]
    [InlineData(Loop, "451200", "1e12", "microOhm is 1000000000000")]
    [InlineData(Loop, "451200", "0.4512", "microOhm must be a whole number")]
    [InlineData(Loop, "451200", "1e999999999999", "microOhm must be a whole number")]
    [InlineData(Loop, "451200", "\"451200\"", "microOhm must be a whole number")]
    [InlineData(Loop, "451200", "null", "microOhm is missing")]
    [InlineData(Loop, "451200", "451200,\"microOhm\":900000", "microOhm is given twice")]
    [InlineData(Loop, "21000", "-300000", "milliCelsius is -300000")]
    [InlineData(Loop, "\"loop\"", "\"arc\"", "kind is not one that this version knows")]
    [InlineData(Loop, "\"kind\"", "\"sort\"", "kind is missing")]
    [InlineData(Loop, "{", "{\"x\":NaN,", "malformed at byte 6")]
    [InlineData(Loop, "}", "", "cut short")]
    [InlineData(Loop, "}", "}{}", "malformed")]
    [InlineData(Loop, "}", ",\"circuit\":\"a\\nb\"}", "control character")]
    [InlineData(Loop, "}", ",\"circuit\":\"\\ud83d\"}", "circuit must be UTF-8 text")]
    [InlineData(Insulation, ":1000", ":-1", "r60KiloOhm is -1")]
    [InlineData(Insulation, ":500", ":0", "volts is 0")]
    [InlineData(Load, ":5", ":61", "overloadMs is 61; it must be from 0 to 60")]
    public void BadReading_IsRefusedWithItsReasonAndIdentity(string good, string part, string bad, string expected)
    {
        Assert.False(Parse(good.Replace(part, bad), out Reading reading, out string reason));

        Assert.Contains(expected, reason);
        Assert.Equal((7, Accepted(good).Seq), (reading.Boot, reading.Seq));
    }

    [Fact]
    public void Oversized_IsRefusedButIdentified()
    {
        Assert.False(
            Parse(Loop.Replace("}", $",\"pad\":\"{new string('x', 2_000_000)}\"}}"), out Reading reading, out string reason));

        Assert.Contains("the limit is 4096", reason);
        Assert.Equal((7, 41), (reading.Boot, reading.Seq));
    }

    [Fact]
    public void DeepNesting_IsRefusedWithoutRecursingForEver()
    {
        Assert.False(Parse("{\"a\":" + new string('[', 4000), out _, out string reason));
        Assert.Contains("nested", reason);
    }

    [Fact]
    public void CutAnywhere_IsNeverTakenForAnotherReading()
    {
        for (int length = 0; length < Loop.Length; length++)
        {
            Assert.False(Parse(Loop[..length], out Reading reading, out _));
            Assert.True(!reading.IsIdentified || reading.Seq == 41, Loop[..length]);
        }
    }

    [Fact]
    public void DamagedInput_IsAcceptedOnlyAsSystemTextJsonReadsIt()
    {
        var random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < 30_000; i++)
        {
            byte[] damaged = Damage.Apply(Encoding.UTF8.GetBytes(new[] { Loop, Insulation, Load }[i % 3]), random);
            if (!ReadingJson.TryParse([1, .. damaged, 2], 1, damaged.Length, out Reading reading, out string reason))
            {
                Assert.NotEmpty(reason);
                continue;
            }

            accepted++;
            JsonElement peer = JsonSerializer.Deserialize<JsonElement>(damaged);
            Assert.Equal(peer.GetProperty("seq").GetDecimal(), reading.Seq);
            Assert.Equal(peer.GetProperty("uptimeMs").GetDecimal(), reading.UptimeMs);
        }

        Assert.InRange(accepted, 500, 10_000);
    }

    private static bool Parse(string json, out Reading reading, out string reason)
    {
        byte[] payload = Encoding.UTF8.GetBytes(json);
        return ReadingJson.TryParse(payload, 0, payload.Length, out reading, out reason);
    }

    private static Reading Accepted(string json)
    {
        Assert.True(Parse(json, out Reading reading, out string reason), reason);
        return reading;
    }
}
