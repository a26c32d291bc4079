using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Simulation;

/// <summary>A scenario's disruptions, each declared when it begins and cleared when it ends.</summary>
internal sealed class DisruptionScript(Scenario truth, DateOnly date)
{
    private readonly List<Known> _disruptions =
        [.. truth.Disruptions.Select((disruption, index) => new Known($"{date.Text()}-{index + 1}", disruption))
            .Where(known => known.Truth.End > truth.Now && known.Truth.End > known.Truth.Start)];

    /// <summary>When a disruption next begins or ends.</summary>
    public int NextChange =>
        _disruptions.Select(known => (known.Estimate is null ? known.Truth.Start : known.Truth.End).Seconds)
            .Append(int.MaxValue).Min();

    /// <summary>Whether the controller has yet to learn of a disruption or a true end.</summary>
    public bool HasSecrets => _disruptions.Exists(known => known.Estimate != known.Truth.End || known.IsBlind);

    /// <summary>Takes a disruption out of the script, and gives it. The result is null if it is not there.</summary>
    public Disruption? Remove(string id)
    {
        var scripted = _disruptions.Find(known => known.Id == id);
        if (scripted is not null)
            _disruptions.Remove(scripted);
        return scripted?.Truth;
    }

    /// <summary>Adds the declarations and clearances that are due by the batch's clock.</summary>
    /// <param name="cause">If it is given, the controller knows that and not the end.</param>
    /// <param name="everything">Tell also of what is still to come.</param>
    public void Tell(ReportBatch batch, OperatingDay day, string? cause, bool everything)
    {
        int now = day.Seconds(batch.Clock);
        foreach (var known in _disruptions.ToList())
        {
            var disruption = known.Truth;
            var estimate = everything ? disruption.End : disruption.EstimatedEnd ?? disruption.End;
            bool blind = cause is not null && !everything && disruption.EstimatedEnd is null;
            if (disruption.End.Seconds <= now)
            {
                batch.Clearances.Add(new Clearance { Id = known.Id });
                _disruptions.Remove(known);
            }
            else if ((known.Estimate, known.IsBlind) != (estimate, blind)
                && (everything || disruption.Start.Seconds <= now))
            {
                var declared = disruption.ToDeclaration(day);
                declared.Id = known.Id;
                declared.Start = day.Instant(disruption.Start.Seconds);
                declared.EstimatedEnd = blind ? null : day.Instant(estimate.Seconds);
                declared.Cause = cause ?? "";
                batch.Declarations.Add(declared);
                known.Estimate = estimate;
                known.IsBlind = blind;
            }
        }
    }

    private sealed record Known(string Id, Disruption Truth)
    {
        /// <summary>What the controller has been told; null until it has been declared.</summary>
        public ServiceTime? Estimate { get; set; }

        /// <summary>The estimate has been kept back.</summary>
        public bool IsBlind { get; set; }
    }
}
