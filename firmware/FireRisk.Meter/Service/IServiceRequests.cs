using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Service
{
    /// <summary>The laptop's requests that depend on the kind of meter. A refusal is left in the request's Error.</summary>
    internal interface IServiceRequests
    {
        /// <summary>Flash and network are left alone meanwhile.</summary>
        bool IsTesting { get; }

        void StopIfAbandoned(long now);

        /// <summary>False leaves the request to <see cref="StoreRequests"/>.</summary>
        bool TryCarryOut(string command, JsonFields request, JsonWriter reply, long now);
    }
}
