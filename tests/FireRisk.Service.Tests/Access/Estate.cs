using System.Text.Json;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests;

/// <summary>
/// Two buildings, each with a heating joint, failed insulation and a visit. Every name in ours holds <see cref="Markup"/>,
/// and every name in theirs the word <see cref="Hidden"/>.
/// </summary>
internal static class Estate
{
    public const string Markup = "<i data-x=\"1\">'&amp;\" data-x=1 é</i>";
    public const string Hidden = "hidden0";

    public const string Ours = "=Mill " + Markup;
    public const string OurMeter = "ours";
    public const string OurCircuit = "=1+1," + Markup;
    public const string Theirs = "Works " + Hidden;
    public const string TheirMeter = Hidden + "-meter";

    public static async Task<TestHost> StartAsync(
        Func<ServiceSettings, ServiceSettings>? settings = null, Action<IServiceCollection>? replace = null)
    {
        TestHost host = await TestHost.StartAsync(settings, replace);
        host.Get<MeterRegistry>().Add(OurMeter, TheirMeter);
        host.Get<SiteImport>().Run($"buildings:\n{Building(Ours, OurMeter, Markup)}{Building(Theirs, TheirMeter, Hidden)}");
        Live(host, OurMeter, OurCircuit, Markup);
        Live(host, TheirMeter, $"Cooker {Hidden}", Hidden);
        return host;
    }

    public static Alert AlertOf(TestHost host, string meter, string kind = AlertKind.ContactGrowth) =>
        host.Get<AlertQueries>().List(new AlertFilter { Meter = meter, Resolved = null })
            .Items.First(alert => alert.Kind == kind);

    private static string Building(string name, string meter, string mark) => $$"""
          - name: {{JsonSerializer.Serialize(name)}}
            address: {{JsonSerializer.Serialize($"Lane {mark}")}}
            boards:
              - name: {{JsonSerializer.Serialize($"Board {mark}")}}
                meter: {{meter}}

        """;

    private static void Live(TestHost host, string meter, string circuit, string mark)
    {
        Protocol.Reading test = Sample.Insulation(host.Now, 0.1);
        test.Circuit = circuit;
        host.Import(meter, [.. Sample.LooseJoint(host.Now), test]);
        host.Running.Visit(meter, host.Now, VisitKind.Inspection, $"Electrician {mark}", mark);
        long alert = AlertOf(host, meter).Id;
        host.Get<AlertWorkflow>().Assign(alert, $"Manager {mark}", $"Electrician {mark}");
        host.Get<AlertWorkflow>().Comment(alert, $"Manager {mark}", $"Comment {mark}");
    }
}
