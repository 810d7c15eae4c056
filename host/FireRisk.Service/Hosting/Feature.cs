namespace FireRisk.Service.Hosting;

/// <summary>How a folder joins the service. One file lists the features, in the order in which they are set up.</summary>
internal abstract class Feature
{
    /// <summary>Also called for commands that open the data without listening; hosted services do not run then.</summary>
    public virtual void AddServices(IServiceCollection services, ServiceSettings settings)
    {
    }

    /// <summary>Runs after routing, so the request's endpoint is known.</summary>
    public virtual void UseMiddleware(WebApplication app)
    {
    }

    public virtual void MapRoutes(WebApplication app)
    {
    }
}
