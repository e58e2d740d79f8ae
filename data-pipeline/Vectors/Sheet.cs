using System.Text.RegularExpressions;
using Wms.Core.Gdal;
using Wms.Core.Geo;
using Wms.Core.Geometry;
using Wms.Core.Styles.Expressions;
using Wms.Core.Text;
using Wms.Pipeline.Settings;

namespace Wms.Pipeline.Vectors;

/// <summary>Makes features of a table as people save it: finds the header, the geometry, the decimal mark and each column's type.</summary>
internal sealed partial class Sheet
{
    private const int MostTitleRows = 50;

    private static readonly string[] Longitudes = ["longitude", "lon", "lng", "long", "decimallongitude", "londd", "longitud", "längengrad"];
    private static readonly string[] Latitudes = ["latitude", "lat", "decimallatitude", "latdd", "latitud", "breitengrad"];
    private static readonly string[] Eastings = ["x", "easting", "east", "xcoord", "xcoordinate", "coordx", "pointx"];
    private static readonly string[] Northings = ["y", "northing", "north", "ycoord", "ycoordinate", "coordy", "pointy"];
    private static readonly string[] Geometries = ["wkt", "geometry", "geom", "thegeom", "shape", "wktgeom", "geomwkt", "geometrywkt"];

    private readonly IEnumerable<object?[]> rows;
    private readonly string[] header;
    private readonly int x, y, wkt;
    private readonly bool decimalComma;

    private Sheet(IEnumerable<object?[]> rows, string[] header, (int X, int Y, int Wkt) columns, LayerSettings settings)
    {
        // Blank rows, comments, and the header again where files were joined.
        this.rows = rows.Where(row => Array.Exists(row, cell => cell is not null) && row is not [string and ['#', ..]] && !row.Take(header.Length).Select(Values.Text).SequenceEqual(header));
        this.header = header;
        (x, y, wkt) = columns;
        var evidence = this.rows.Take(1000).SelectMany(row => wkt < 0 ? [row.ElementAtOrDefault(x), row.ElementAtOrDefault(y)] : row).OfType<string>().ToList();
        decimalComma = settings.Decimal is { } mark ? mark == "," : evidence.Exists(CommaDecimal().IsMatch) && !evidence.Exists(PointDecimal().IsMatch);
    }

    private enum ColumnType { Whole, Number, Text }

    /// <summary>Null if no row near the top names columns of geometry.</summary>
    public static FeatureTable? Read(string name, Func<IEnumerable<object?[]>> open, LayerSettings settings, string? crs, List<string> warnings)
    {
        foreach (var (index, row) in open().Take(MostTitleRows).Index())
        {
            string[] header = [.. row.Reverse().SkipWhile(cell => cell is null).Reverse().Select(Values.Text)];
            if (header is [['#', ..], ..]) header[0] = header[0].TrimStart('#', ' ');
            if (GeometryColumns(header, settings) is not var (x, y, wkt, isDegrees)) continue;
            var sheet = new Sheet(open().Skip(index + 1), header, (x, y, wkt), settings);
            return new(name, crs ?? (isDegrees ? Crs.Wgs84.Definition : null), [.. header.Where((_, i) => i != wkt)], sheet.Features(warnings));
        }

        return null;
    }

    private static (int X, int Y, int Wkt, bool IsDegrees)? GeometryColumns(string[] header, LayerSettings settings)
    {
        static string Plain(string name) => string.Concat(name.Split('(', '[')[0].Where(char.IsLetterOrDigit)).ToLowerInvariant();
        int Find(params string[] names) => names.Select(name => Array.FindIndex(header, cell => Plain(cell) == Plain(name))).FirstOrDefault(found => found >= 0, -1);
        int Containing(string word, string ending) => Array.FindIndex(header, cell => cell.Length < 32 && (Plain(cell).Contains(word) || cell.EndsWith(ending, StringComparison.OrdinalIgnoreCase)));
        static (int, int, int, bool)? Pair(int x, int y, bool isDegrees) => x >= 0 && y >= 0 && x != y ? (x, y, -1, isDegrees) : null;
        static (int, int, int, bool)? Single(int wkt) => wkt >= 0 ? (-1, -1, wkt, false) : null;

        if (settings.Wkt is not null) return Single(Find(settings.Wkt));
        if (settings.X is not null && settings.Y is not null) return Pair(Find(settings.X), Find(settings.Y), false);
        var degrees = Pair(Find(Longitudes), Find(Latitudes), true) ?? Pair(Containing("longitude", "_lon"), Containing("latitude", "_lat"), true);
        var projected = Pair(Find(Eastings), Find(Northings), false);
        // With both kinds of column, a CRS in the settings is meant for the projected ones.
        return Single(Find("wkt")) ?? (settings.Crs is null ? degrees ?? projected : projected ?? degrees) ?? Single(Find(Geometries));
    }

    private IEnumerable<FeatureRow> Features(List<string> warnings)
    {
        var types = new ColumnType[header.Length];
        foreach (object?[] cells in rows)
        {
            if (cells.Skip(header.Length).Any(cell => cell is not null))
                throw new InvalidDataException($"The row '{Spelling.Excerpt(string.Join(", ", cells))}' has more values than the header has names. Put values that hold the separator in quotes, or set 'separator'.");
            for (int i = 0; i < Math.Min(cells.Length, header.Length); i++) types[i] = (ColumnType)Math.Max((int)types[i], (int)TypeOf(cells[i]));
        }

        var row = new FeatureRow(new ShapeSet(), new object?[header.Length - (wkt < 0 ? 0 : 1)]);
        string? unreadable = null;
        bool anyPlaced = false;
        foreach (object?[] cells in rows)
        {
            object? Cell(int column) => column < cells.Length ? cells[column] : null;
            row.Shapes.Clear();
            var point = wkt < 0 ? new Xy(Coordinate(Cell(x)), Coordinate(Cell(y))) : Xy.Invalid;
            if (point.IsValid) row.Shapes.Points.AddPart([point]);
            if (point.IsValid || (wkt >= 0 && Cell(wkt) is string text && GeometryReader.TryReadWkt(text[(text.IndexOf(';') + 1)..], row.Shapes))) anyPlaced = true;
            else if (Cell(Math.Max(x, wkt)) is not null) unreadable ??= Spelling.Excerpt(wkt < 0 ? $"{Cell(x)}, {Cell(y)}" : $"{Cell(wkt)}");

            for (int i = 0, field = 0; i < header.Length; i++)
            {
                if (i != wkt) row.Values[field++] = Typed(Cell(i), types[i]);
            }

            yield return row;
        }

        if (unreadable is null) yield break;
        string message = $"The position '{unreadable}' cannot be read. Check the settings 'x', 'y', 'wkt' and 'decimal'.";
        warnings.Add(anyPlaced ? message : throw new InvalidDataException(message));
    }

    private string Normal(string text) => (decimalComma && CommaDecimal().IsMatch(text) ? text.Replace(',', '.') : text).Replace('\u2212', '-');

    /// <summary>Codes with leading zeros, and numbers too long to hold exactly, stay text.</summary>
    private ColumnType TypeOf(object? cell) => cell switch
    {
        null or long => ColumnType.Whole,
        double => ColumnType.Number,
        string text when Normal(text) is var plain && PlainNumber().IsMatch(plain) =>
            long.TryParse(plain, out _) ? ColumnType.Whole : plain.AsSpan().ContainsAny(".eE") ? ColumnType.Number : ColumnType.Text,
        _ => ColumnType.Text,
    };

    private object? Typed(object? cell, ColumnType type) => cell is not string text || type == ColumnType.Text ? cell
        : type == ColumnType.Whole ? long.Parse(Normal(text)) : (object)double.Parse(Normal(text));

    /// <summary>A number, or degrees, minutes and seconds with a hemisphere.</summary>
    private double Coordinate(object? cell)
    {
        if (cell is not string text) return Values.Number(cell) ?? double.NaN;
        if (Values.Number(Normal(text)) is { } number) return number;
        if (Sexagesimal().Match(text.Replace(',', '.')) is not { Success: true } match || !text.Any(c => c is '°' or 'º' || char.IsLetter(c))) return double.NaN;
        double degrees = match.Groups["n"].Captures.Select((part, i) => double.Parse(part.Value) / Math.Pow(60, i)).Sum();
        return text.AsSpan().ContainsAny("-SWsw") ? -degrees : degrees;
    }

    [GeneratedRegex(@"^[-+\u2212]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex CommaDecimal();

    [GeneratedRegex(@"^[-+\u2212]?[0-9]+\.[0-9]+$")]
    private static partial Regex PointDecimal();

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+([eE][-+]?[0-9]{1,3})?|[eE][-+][0-9]{1,3})?$")]
    private static partial Regex PlainNumber();

    [GeneratedRegex("""^[-NSEW]? ?((?<n>(?>[0-9]+(\.[0-9]+)?))[°º'′"″ :]{0,3}){1,3}[NSEW]?$""", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Sexagesimal();
}
