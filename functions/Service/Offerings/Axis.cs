using Wms.Core.Catalogs;
using Wms.Core.Dimensions;
using Wms.Core.Text;
using Wms.Service.Protocol;

namespace Wms.Service.Offerings;

/// <summary>One dimension of a layer: its default, and what a request's value for it means (WMS 1.3.0 Annexes C and D).</summary>
internal sealed class Axis(Dimension dimension)
{
    private const string Current = "current";

    private readonly Lazy<Extent> extent = new(() => Extent.Parse(dimension.Extent, dimension.Kind));
    private readonly Lazy<Extent?> covered = new(() => dimension.Covered is null ? null : Extent.Parse(dimension.Covered, dimension.Kind));
    private readonly Lazy<Extent[]?> runTimes = new(() => dimension.RunTimes?.Select(times => Extent.Parse(times, DimensionKind.Time)).ToArray());

    public Dimension Dimension => dimension;

    public string Parameter { get; } = dimension.Parameter();

    public Extent Extent => extent.Value;

    /// <summary>The fixed default, or the time closest to now, or the latest run that has the default time.</summary>
    public DimensionValue Default(IReadOnlyList<Axis> all, double now)
    {
        if (dimension.Default is not null) return DimensionValue.TryParse(dimension.Default, dimension.Kind)!.Value;
        // Within a validity period, now is rounded so that the default stands still long enough to be advertised.
        if (dimension.Name != Dimension.ReferenceTime) return new((covered.Value ?? Extent).Closest(Extent.IsContinuous ? now - now % 60e3 : now));
        if (runTimes.Value is not { } times) return new(Extent.Values[^1].High);
        var time = all.First(axis => axis.Dimension.Name == Dimension.Time).Default(all, now);
        return Extent.Values[Array.FindLastIndex(times, run => run.Within(time).Count > 0) is >= 0 and var latest ? latest : ^1];
    }

    public bool HasData(DimensionValue value) => covered.Value?.Within(value).Count != 0;

    /// <summary>The values and ranges asked for; null if one of them is not on offer.</summary>
    /// <param name="nearest">Receives the values that stand in for those asked for.</param>
    public DimensionValue[]? Read(string text, string layer, double now, int mostValues, List<DimensionValue> nearest)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        if (items.Length > mostValues) throw Invalid($"{Parameter} may list at most {mostValues} values (WMS_MAX_FEATURES).");
        var values = new List<DimensionValue>();
        foreach (string item in items)
        {
            var (wanted, spanEnd, step) = Parse(item, now);
            // "2024-03" is the step at its very start if there is one, and otherwise whatever lies in March.
            if (Extent.Within(wanted).Count == 0 && !dimension.Nearest) wanted = wanted with { High = spanEnd };
            var offered = Extent.Within(wanted);
            if (offered.Count == 0)
            {
                if (!dimension.Nearest || wanted.Name is not null) return null;
                nearest.Add(new(Extent.Closest(wanted.Low / 2 + wanted.High / 2)));
                values.Add(nearest[^1]);
            }
            else if (!step.IsZero && !Extent.IsContinuous && dimension.Field != Dimension.CellValue)
            {
                var stepped = Enumerable.Range(0, 200_000).Select(i => step.After(wanted.Low, i)).TakeWhile(value => value <= wanted.High).SelectMany(value => Extent.Within(new(value))).Take(mostValues + 1).ToList();
                if (stepped.Count == 0) return null;
                values.AddRange(stepped);
                if (values.Count > mostValues) throw Invalid($"{Parameter} may step through at most {mostValues} values (WMS_MAX_FEATURES).");
            }
            else
            {
                values.Add(wanted.Name is null ? wanted : offered[0]);
            }
        }

        DimensionValue[] distinct = [.. values.Distinct()];
        return dimension.Multiple || (distinct.Length == 1 && (Extent.IsContinuous || Extent.Within(distinct[0]).Count == 1)) ? distinct
            : throw Invalid($"The layer {layer} takes a single value for {Parameter}, not '{Spelling.Excerpt(text)}'.");
    }

    private static WmsException Invalid(string message) => new(WmsException.InvalidDimensionValue, message);

    private (DimensionValue Value, double SpanEnd, Step Step) Parse(string item, double now)
    {
        if (dimension.Kind == DimensionKind.Name) return (new(0, 0, item), 0, default);
        string[] parts = item.Split('/');
        (double Start, double End)? One(string part) => dimension.Kind == DimensionKind.Number ? DimensionValue.TryParseOne(part, dimension.Kind) is { } number ? (number, number) : null
            : part.Equals(Current, StringComparison.OrdinalIgnoreCase) || part.Equals("present", StringComparison.OrdinalIgnoreCase) ? (Latest(now), Latest(now)) : IsoTime.TryParse(part);
        if (parts.Length > 3 || One(parts[0]) is not { } first || One(parts[parts.Length == 1 ? 0 : 1]) is not { } last
            || (parts.Length == 3 ? Extent.StepOf(parts[2], dimension.Kind) : default(Step)) is not { } step)
        {
            throw Invalid($"{Parameter}={Spelling.Excerpt(item)} is not {(dimension.Kind == DimensionKind.Time ? "a time such as 2024-01-31T06:00:00Z" : "a number")}, nor an interval first/last.");
        }

        return parts.Length == 1 ? (new(first.Start), first.End, step) : (new(Math.Min(first.Start, last.Start), Math.Max(first.End, last.End)), Math.Max(first.End, last.End), step);
    }

    /// <summary>The newest value that is not in the future, or the first if all are. For runs, the newest.</summary>
    private double Latest(double now) => dimension.Name == Dimension.ReferenceTime ? Extent.Values[^1].High
        : Extent.Within(new(double.MinValue, now)) is [.., var last] ? Math.Min(last.High, now) : Extent.Values[0].Low;
}
