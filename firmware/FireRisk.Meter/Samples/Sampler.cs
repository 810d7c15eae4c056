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

        // A broker that has gone is noticed only by its silence, which can take this long.
        private const int DoubtMs = 180_000;
        private const int JitterMs = 250;

        private readonly ArrayList _waiting = new ArrayList();

        // The first of those that wait are events that were sent, perhaps into a link that was already dead.
        private int _inDoubt;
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
            NoteClock(uptimeMs, unixTimeMs);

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

        /// <summary>A new session has begun. An event that the last one may have lost is sent again.</summary>
        public void Reconnected() => _inDoubt = 0;

        /// <summary>The oldest waiting second as a message, or null.</summary>
        public byte[] TakeMessage(long uptimeMs)
        {
            if (_inDoubt > 0 && ((Moment)_waiting[0]).AgeMs(uptimeMs) > DoubtMs)
            {
                Remove(0);
            }

            while (_waiting.Count > _inDoubt)
            {
                var oldest = (Moment)_waiting[_inDoubt];
                int ageMs = oldest.AgeMs(uptimeMs);
                bool hasClock = _unixAtBootMs != Reading.Absent;

                // Only its time shows the host that a sample is a repeat.
                if (hasClock && oldest.Urgency > 0)
                {
                    _inDoubt++;
                }
                else
                {
                    Remove(_inDoubt);
                }

                if (hasClock)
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

        // The two clocks are not read at one instant. That must not give a sample another time when it is sent again.
        private void NoteClock(long uptimeMs, long unixTimeMs)
        {
            long atBootMs = unixTimeMs - uptimeMs;
            if (unixTimeMs <= 0)
            {
                _unixAtBootMs = Reading.Absent;
            }
            else if (_unixAtBootMs == Reading.Absent
                || atBootMs > _unixAtBootMs + JitterMs || atBootMs < _unixAtBootMs - JitterMs)
            {
                _unixAtBootMs = atBootMs;
            }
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
                Remove(LeastUrgent());
            }

            _waiting.Add(moment);
            _told = moment;
        }

        private void Remove(int index)
        {
            _waiting.RemoveAt(index);
            if (index < _inDoubt)
            {
                _inDoubt--;
            }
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
