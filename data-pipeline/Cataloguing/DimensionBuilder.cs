using Wms.Core.Catalogs;
using Wms.Core.Dimensions;
using Wms.Core.Text;
using Wms.Pipeline.Planning;
using Wms.Pipeline.Rasters;
using Wms.Pipeline.Settings;

namespace Wms.Pipeline.Cataloguing;

/// <summary>Gathers a layer's dimensions from its slices and attributes, with the defaults of OGC 12-111r1.</summary>
internal static class DimensionBuilder
{
    private const int MostGaps = 2000;

    public static List<Dimension> Build(List<Member> members, LayerSettings settings, List<string> notes)
    {
        var own = (settings.Dimensions ?? new Dictionary<string, DimensionSettings>()).DistinctBy(pair => pair.Key.ToLowerInvariant()).ToDictionary(pair => LayerNames.Clean(pair.Key).ToLowerInvariant(), pair => pair.Value);
        var slices = members.SelectMany(member => member.Part.Source.Slices).Select(slice => slice.At).OfType<IReadOnlyDictionary<string, string>>().ToList();
        var stated = members.SelectMany(member => member.Part.Dimensions).ToLookup(dimension => dimension.Name);
        var dimensions = new List<Dimension>();
        foreach (string name in stated.Select(group => group.Key).Union(slices.FirstOrDefault()?.Keys ?? []).Union(own.Keys))
        {
            var setting = own.GetValueOrDefault(name) ?? new();
            var dimension = stated[name].FirstOrDefault() ?? Axes.Of(name, LayerNames.IsTime(name) ? DimensionKind.Time : DimensionKind.Number, "");
            var texts = (dimension.Field is null ? slices.Select(at => at.GetValueOrDefault(name)).OfType<string>() : stated[name].SelectMany(part => part.Extent.Split(','))).Distinct().ToList();
            if (setting.Field == Dimension.CellValue && members[0].Part.Bands is [_])
            {
                var bands = members.Select(member => member.Part.Bands![0]).Where(band => !double.IsNaN(band.Min)).DefaultIfEmpty(new(0, 1, 0, 1)).ToList();
                (dimension, texts) = (dimension with { Field = Dimension.CellValue }, [$"{Math.Floor(bands.Min(band => band.Min))}/{Math.Ceiling(bands.Max(band => band.Max))}"]);
            }

            if (dimension.Kind == DimensionKind.Number && texts.Exists(text => DimensionValue.TryParse(text, DimensionKind.Number) is null)) dimension = dimension with { Kind = DimensionKind.Name };
            if (texts.Count == 0 && setting.Field is null) notes.Add($"The dimension {name} has no values. Give it a field, or a place in the pattern.");
            // A single surface, such as the ground, is no vertical axis.
            if (texts.Count == 0 || (texts.Count == 1 && dimension is { Units: Axes.NamedSurfaces, Field: null } && !own.ContainsKey(name))) continue;
            dimensions.Add(Complete(dimension, [.. texts.Select(text => DimensionValue.TryParse(text, dimension.Kind)).OfType<DimensionValue>()], setting, members[0].Part.Bands is not null, notes));
        }

        if (dimensions.Find(dimension => dimension is { Name: Dimension.ReferenceTime, Field: null }) is { } runs && dimensions.Exists(dimension => dimension is { Name: Dimension.Time, Field: null }))
        {
            runs.RunTimes = [.. slices.GroupBy(at => at[Dimension.ReferenceTime], at => at[Dimension.Time]).OrderBy(run => IsoTime.TryParse(run.Key))
                .Select(times => Extent.Format(times.Distinct().Select(time => DimensionValue.TryParse(time, DimensionKind.Time)!.Value), DimensionKind.Time))];
        }

        return [.. dimensions.OrderBy(dimension => dimension.Name switch { Dimension.Time => 0, Dimension.Elevation => 1, Dimension.ReferenceTime => 2, _ => 3 })];
    }

    /// <summary>Leaves the newest runs of a forecast, or else the newest steps: so many, or those within a period of the newest.</summary>
    public static List<Member> Keep(List<Member> members, string? keep, List<string> notes)
    {
        if (keep is null) return members;
        var slices = members.SelectMany(member => member.Part.Source.Slices).ToList();
        string axis = slices[0].At?.ContainsKey(Dimension.ReferenceTime) == true ? Dimension.ReferenceTime : Dimension.Time;
        double TimeOf(Slice slice) => IsoTime.TryParse(slice.At?.GetValueOrDefault(axis) ?? "")?.Start ?? double.MaxValue;
        var times = slices.Select(TimeOf).Where(time => time < double.MaxValue).Distinct().OrderDescending().ToList();
        double? oldest = times.Count == 0 ? null : int.TryParse(keep, out int count) && count > 0 ? times[Math.Min(count, times.Count) - 1]
            : Step.TryParsePeriod(keep) is { IsZero: false } period ? period.After(times[0], -1) : null;
        if (oldest is null)
        {
            notes.Add("keep takes a count, or a period such as P7D, and applies to a series of files or steps.");
            return members;
        }

        return [.. members.Select(member => member with { Part = member.Part with { Source = member.Part.Source with { Slices = [.. member.Part.Source.Slices.Where(slice => TimeOf(slice) >= oldest)] } } })
            .Where(member => member.Part.Source.Slices.Count > 0)];
    }

    private static Dimension Complete(Dimension dimension, List<DimensionValue> values, DimensionSettings setting, bool isRaster, List<string> notes)
    {
        bool isElevation = dimension.Name == Dimension.Elevation, isCellValue = isRaster && dimension.Field is not null;
        string units = dimension.Kind == DimensionKind.Time ? "ISO8601" : setting.Units ?? (dimension.Units != "" || !isElevation ? dimension.Units : dimension.Kind == DimensionKind.Name ? Axes.NamedSurfaces : Axes.Altitude.Units);
        string? symbol = setting.UnitSymbol ?? dimension.UnitSymbol ?? (!isElevation ? null : dimension.Kind == DimensionKind.Name ? "" : units.Contains(':') ? "m" : units);
        bool isPressure = symbol is Axes.Hectopascal or "Pa" && units != "WMO:GRIB2:4.5:108";
        var ranges = Merged(values);
        if (dimension.EndField is not null && values.Where(value => value.High < IsoTime.Latest).Select(value => value.High).Append(values.Max(value => value.Low)).Max() is var last)
            values = [.. values.Select(value => value with { High = Math.Min(value.High, last) })];

        string text = Extent.Format(values, dimension.Kind, descending: isPressure);
        if (setting.Extent is not null && dimension.Name != Dimension.ReferenceTime && Extent.TryParse(setting.Extent, dimension.Kind) is not null) text = setting.Extent.Replace(" ", "");
        else if (setting.Extent is not null) notes.Add($"The extent of {dimension.Name}, '{Spelling.Excerpt(setting.Extent)}', cannot be used.");
        var extent = Extent.Parse(text, dimension.Kind);

        // Unless it is a time, the default is the value nearest the ground.
        var usual = isCellValue ? new(extent.Values[0].Low, extent.Values[^1].High)
            : isPressure ? values.MaxBy(value => value.High) : values.Where(value => value.Name == "surface").Concat(values.OrderBy(value => Math.Abs(value.Low))).First();
        string? wanted = setting.Default?.ToLowerInvariant() is "current" or "none" ? null : setting.Default;
        var chosen = DimensionValue.TryParse(wanted, dimension.Kind);
        if (wanted is not null && (chosen is null || extent.Within(chosen.Value).Count == 0))
        {
            notes.Add($"The default of {dimension.Name}, '{Spelling.Excerpt(wanted)}', is not among its values ({Spelling.Excerpt(text)}).");
            chosen = null;
        }

        return dimension with
        {
            Units = units,
            UnitSymbol = symbol,
            Extent = text,
            Default = (chosen ?? (dimension.Kind == DimensionKind.Time ? null : usual))?.Format(dimension.Kind),
            Required = "none".Equals(setting.Default, StringComparison.OrdinalIgnoreCase),
            Nearest = setting.Nearest ?? false,
            Multiple = setting.Multiple ?? (dimension.Name == Dimension.Time || isCellValue),
            Covered = extent.IsContinuous && !isRaster && ranges.Count is > 1 and < MostGaps ? string.Join(',', ranges.Select(range => range.Format(dimension.Kind))) : null,
        };
    }

    private static List<DimensionValue> Merged(List<DimensionValue> values)
    {
        var merged = new List<DimensionValue>();
        foreach (var value in values.OrderBy(value => value.Low))
        {
            if (merged.Count > 0 && value.Low <= merged[^1].High) merged[^1] = merged[^1] with { High = Math.Max(merged[^1].High, value.High) };
            else merged.Add(value);
        }

        return merged;
    }
}
