using Wms.Core;
using Wms.Core.Catalogs;
using Wms.Core.Dimensions;
using Wms.Core.Text;
using Wms.Service.Http;
using Wms.Service.Protocol;

namespace Wms.Service.Offerings;

/// <summary>Applies one request's dimension parameters to its layers, by the decision trees of OGC 12-111r1.</summary>
/// <param name="unitsOf">How the request's version names a dimension's units.</param>
internal sealed class Selector(Parameters parameters, WmsOptions options, Func<Dimension, string> unitsOf)
{
    private readonly double now = IsoTime.From(DateTime.UtcNow);

    public List<string> Warnings { get; } = [];

    public bool DependsOnNow { get; private set; }

    public async ValueTask<Selection[]> SelectAsync(IReadOnlyList<ServedLayer> layers, CancellationToken cancel)
    {
        var chosen = layers.Select(layer => layer.Stored.Kind == LayerKind.Cascade ? [] : layer.Axes.Select(axis => Choose(layer, axis)).ToArray()).ToList();
        var asked = layers.Zip(chosen).SelectMany(pair => pair.Second.Select((values, i) => (Layer: pair.First, Axis: pair.First.Axes[i], Values: values)));
        foreach (var dimension in asked.GroupBy(use => use.Axis.Parameter).Where(uses => uses.Any(use => use.Values is null)))
        {
            // A value that some of the layers have is valid, but has no match.
            throw new WmsException(dimension.Any(use => use.Values is not null) ? WmsException.NoMatch : WmsException.InvalidDimensionValue,
                $"{dimension.Key}={Spelling.Excerpt(parameters[dimension.Key]!)} is not on offer. "
                + string.Join(" ", dimension.Where(use => use.Values is null).Take(8).Select(use => $"The layer {use.Layer.Name} has {Spelling.Excerpt(use.Axis.Dimension.Extent, 400)}.")));
        }

        var indexes = await Task.WhenAll(layers.Select(layer => layer.GranulesAsync())).WaitAsync(cancel);
        return [.. layers.Select((layer, i) => layer.Stored.Kind == LayerKind.Cascade ? PassedOn(layer) : Select(layer, chosen[i]!, indexes[i]))];
    }

    private DimensionValue[]? Choose(ServedLayer layer, Axis axis)
    {
        if (parameters[axis.Parameter] is { } text)
        {
            DependsOnNow |= axis.Dimension.Kind == DimensionKind.Time && text.Contains("ent", StringComparison.OrdinalIgnoreCase);
            var nearest = new List<DimensionValue>();
            var values = axis.Read(text, layer.Name, now, options.MaxFeatures, nearest);
            foreach (var value in nearest.Take(8)) Warn("Nearest", axis, value);
            return values;
        }

        if (axis.Dimension.Required)
            throw new WmsException(WmsException.MissingDimensionValue, $"{axis.Parameter} must be given. The layer {layer.Name} has {Spelling.Excerpt(axis.Dimension.Extent, 400)}.");
        DependsOnNow |= axis.Dimension.Default is null;
        // With no run named, each time takes the latest run that has it.
        if (axis.Dimension is { Default: null, RunTimes: not null }) return [];
        var usual = axis.Default(layer.Axes, now);
        Warn("Default", axis, usual);
        return [usual];
    }

    private Selection PassedOn(ServedLayer layer)
    {
        DependsOnNow |= layer.Axes.Count > 0;
        return new([], []) { Upstream = layer.Axes.Where(axis => parameters[axis.Parameter] is not null).ToDictionary(axis => axis.Parameter, axis => parameters[axis.Parameter]!) };
    }

    private Selection Select(ServedLayer layer, DimensionValue[][] chosen, GranuleIndex index)
    {
        if (chosen.Length == 0) return new(index.All, []);
        var axes = layer.Axes;
        WmsException NoMatch(int failed, DimensionValue value) => new(WmsException.NoMatch, $"The layer {layer.Name} has no data for "
            + string.Join(" and ", axes.Index().Where(pair => chosen[pair.Index].Length > 0).Select(pair => $"{pair.Item.Parameter}={(pair.Index == failed ? value : chosen[pair.Index][0]).Format(pair.Item.Dimension.Kind)}"))
            + $". Its {axes[failed].Dimension.Name} has {Spelling.Excerpt(axes[failed].Dimension.Covered ?? axes[failed].Dimension.Extent, 400)}.");

        bool hasSteps = axes[0].Dimension is { Name: Dimension.Time, Field: null };
        var granules = (hasSteps ? chosen[0].OrderBy(value => value.Low).SelectMany(index.During).Distinct<Granule>(ReferenceEqualityComparer.Instance) : index.All).ToList();
        var within = new List<(Dimension, DimensionValue[])>();
        int latestRun = Array.FindIndex(chosen, values => values.Length == 0);
        for (int i = 0; i < axes.Count; i++)
        {
            int axis = i;
            if (axes[i].Dimension.Field is not null) within.Add((axes[i].Dimension, Widened(axes[i], chosen[i], layer)));
            // A thick layer is asked for by its own pair of values, or by a value within it.
            else if (i != latestRun && !(hasSteps && i == 0)) granules.RemoveAll(granule => !chosen[axis].Any(value => value.IsRange && granule.At[axis].IsRange ? value == granule.At[axis] : value.Overlaps(granule.At[axis])));
        }

        for (int i = 0; i < axes.Count; i++)
        {
            foreach (var value in chosen[i])
            {
                if (axes[i].Dimension.Field is null ? !granules.Exists(granule => value.Overlaps(granule.At[i])) : !axes[i].HasData(value)) throw NoMatch(i, value);
            }
        }

        if (latestRun >= 0)
        {
            var latest = granules.GroupBy(granule => granule.Time).ToDictionary(step => step.Key, step => step.Max(granule => granule.At[latestRun].Low));
            granules.RemoveAll(granule => granule.At[latestRun].Low != latest[granule.Time]);
            Warn("Default", axes[latestRun], granules[^1].At[latestRun]);
        }

        return new(granules, within) { IsSeries = axes[0].Dimension.Name == Dimension.Time && (chosen[0].Length > 1 || chosen[0][0].IsRange) };
    }

    /// <summary>One height of a raster stands for the cells that round to it.</summary>
    private static DimensionValue[] Widened(Axis axis, DimensionValue[] values, ServedLayer layer) =>
        layer.Stored.Kind == LayerKind.Raster && axis.Extent is { IsContinuous: false, Values: [var first, var second, ..] } && (second.Low - first.Low) / 2 is var half
            ? [.. values.Select(value => value.IsRange ? value : new DimensionValue(value.Low - half, Math.BitDecrement(value.Low + half)))] : values;

    private void Warn(string kind, Axis axis, DimensionValue value)
    {
        string warning = $"99 {kind} value used: {axis.Parameter}={value.Format(axis.Dimension.Kind)} {unitsOf(axis.Dimension)}";
        if (!Warnings.Contains(warning)) Warnings.Add(warning);
    }
}
