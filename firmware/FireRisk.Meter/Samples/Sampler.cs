using System.Collections;
using FireRisk.Protocol;

namespace FireRisk.Meter.Samples
{
    /// <summary>
    /// Picks the seconds that are published as samples: one in ten, and all of them around a voltage event. They wait
    /// in memory while there is no link, as when a lost neutral has taken the router too.
    /// </summary>
    internal sealed class Sampler
    {
        public const int EveryMs = 10_000;
        public const int Capacity = 20;

        // Longer than the 5 s for which the host must see an overvoltage.
        private const int FollowEventMs = 8_000;

        private readonly ArrayList _waiting = new ArrayList();
        private Moment _told;
        private Moment _previous;
        private long _beat = -1;
        private long _followUntilMs;
        private long _unixAtBootMs = Reading.Absent;

        /// <summary>Takes each second's values.</summary>
        /// <param name="unixTimeMs">0 while the meter has no clock.</param>
        public void Add(Moment moment, long uptimeMs, long unixTimeMs)
        {
            moment.Date(uptimeMs);
            _unixAtBootMs = unixTimeMs > 0 ? unixTimeMs - uptimeMs : Reading.Absent;

            // On the clock's own tens of seconds, so that all the meters of a building sample the same second.
            long beat = (unixTimeMs > 0 ? unixTimeMs : uptimeMs) / EveryMs;
            bool due = beat != _beat;
            _beat = beat;

            if (IsEvent(moment))
            {
                // The second before it tells the host how long the old voltage lasted.
                if (_previous != _told && _previous.AgeMs(uptimeMs) < EveryMs)
                {
                    KeepUrgently(_previous);
                }

                _followUntilMs = uptimeMs + FollowEventMs;
            }

            if (uptimeMs < _followUntilMs)
            {
                KeepUrgently(moment);
            }
            else if (due)
            {
                Keep(moment);
            }

            _previous = moment;
        }

        /// <summary>The oldest waiting second as a message, or null.</summary>
        public byte[] TakeMessage(long uptimeMs)
        {
            while (_waiting.Count > 0)
            {
                var oldest = (Moment)_waiting[0];
                _waiting.RemoveAt(0);
                int ageMs = oldest.AgeMs(uptimeMs);
                if (_unixAtBootMs != Reading.Absent)
                {
                    return oldest.Encode(_unixAtBootMs + uptimeMs - ageMs);
                }

                // The host dates a sample with no time by its arrival. An event is better told late than never.
                if (ageMs < EveryMs || oldest.Urgency > 0)
                {
                    return oldest.Encode(Reading.Absent);
                }
            }

            return null;
        }

        private bool IsEvent(Moment moment)
        {
            int phases = moment.Phases;
            if (_told == null || _told.Phases != phases)
            {
                return false;
            }

            for (int index = 0; index < phases; index++)
            {
                if (VoltageEvents.IsEvent(_told.MilliVolts(index), moment.MilliVolts(index)))
                {
                    return true;
                }
            }

            return false;
        }

        private void KeepUrgently(Moment moment)
        {
            for (int index = moment.Phases - 1; index >= 0; index--)
            {
                int urgency = VoltageEvents.Urgency(moment.MilliVolts(index));
                if (urgency > moment.Urgency)
                {
                    moment.Urgency = urgency;
                }
            }

            Keep(moment);
        }

        private void Keep(Moment moment)
        {
            if (_waiting.Count == Capacity)
            {
                _waiting.RemoveAt(LeastUrgent());
            }

            _waiting.Add(moment);
            _told = moment;
        }

        private int LeastUrgent()
        {
            int least = 0;
            int leastUrgency = int.MaxValue;
            for (int i = 0; i < Capacity && leastUrgency > 0; i++)
            {
                int urgency = ((Moment)_waiting[i]).Urgency;
                if (urgency < leastUrgency)
                {
                    least = i;
                    leastUrgency = urgency;
                }
            }

            return least;
        }
    }
}
