using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>The library calls that one attempt to connect is made of. Any of them may throw.</summary>
    internal interface IDialledLink
    {
        /// <summary>Null, or why it failed.</summary>
        string JoinWifi(MeterSettings settings);

        /// <summary>Returns at once; the answer sets the chip's clock.</summary>
        void AskForTime(string server);

        void ReadAuthority(string pem);

        /// <summary>Stops every thread until the name is resolved.</summary>
        void FindBroker(MeterSettings settings);

        /// <summary>Stops every thread during the TLS handshake. Null, or why the broker refused.</summary>
        string LogIn(MeterSettings settings);
    }
}
