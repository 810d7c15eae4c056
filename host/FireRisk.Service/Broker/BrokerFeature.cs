using FireRisk.Service.Broker.Listening;
using FireRisk.Service.Hosting;
using Microsoft.AspNetCore.Connections;

namespace FireRisk.Service.Broker;

internal sealed class BrokerFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton<ListeningSwitch>().AddSingleton<FoundDevices>().AddSingleton<SharedSamples>();
        services.AddSingleton<BrokerListener>().AddHostedService(provider => provider.GetRequiredService<BrokerListener>());
        if (settings.Broker is null)
        {
            services.AddSingleton<EmbeddedBroker>().AddHostedService<EmbeddedBrokerLifetime>();
            services.AddSingleton<IBroker>(provider => provider.GetRequiredService<EmbeddedBroker>());
            services.AddSingleton<ConnectionHandler>(provider => provider.GetRequiredService<EmbeddedBroker>());
        }
        else
        {
            services.AddSingleton<ExternalBroker>().AddHostedService(provider => provider.GetRequiredService<ExternalBroker>());
            services.AddSingleton<IBroker>(provider => provider.GetRequiredService<ExternalBroker>());
            services.AddHealthChecks().AddCheck<ExternalBroker>("broker");
        }

        services.AddHostedService<RequestSender>();
    }
}
