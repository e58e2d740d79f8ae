using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.RegularExpressions;
using SkiaSharp;
using Wms.Core;
using Wms.Core.Geo;
using Wms.Core.Styles;
using Wms.Core.Text;
using Wms.Service.FeatureInfo;
using Wms.Service.Http;
using Wms.Service.Offerings;
using Wms.Service.Protocol;
using Wms.Service.Rasters;
using Wms.Service.Rendering;

namespace Wms.Service;

/// <summary>Asks other servers for the maps, feature information and legends of cascaded layers.</summary>
internal sealed partial class Cascade(WmsOptions options) : IDisposable
{
    private const int MostAtOnce = 32, LargestPicture = 4096;

    private readonly UpstreamClient client = new(options);
    private readonly ConcurrentDictionary<string, int> underWay = new();

    /// <summary>Draws a fetched map as a raster of one block, which reprojects it if it came in another CRS.</summary>
    public static unsafe Task<Painter> LoadAsync(MapLayer layer, View view, byte[]? image, CancellationToken cancel)
    {
        var painter = new RasterPainter(view, new RasterSymbolizer([], null), nearest: false, null, cancel);
        if (image is null) return painter.LoadAsync([]);
        var asked = UpstreamView(layer.Layer, view)!.Value.View;
        using var data = SKData.CreateCopy(image);
        using var codec = SKCodec.Create(data);
        uint[] pixels = new uint[asked.Width * asked.Height];
        fixed (uint* first = pixels)
        {
            if (codec is null || codec.Info.Width != asked.Width || codec.Info.Height != asked.Height
                || codec.GetPixels(new SKImageInfo(asked.Width, asked.Height, SKColorType.Bgra8888, SKAlphaType.Premul), (nint)first) != SKCodecResult.Success)
                throw new UpstreamException("Its server sent a picture that is damaged, or not of the size asked for.");
        }

        return painter.LoadAsync([new(asked.Crs, Affine.Covering(asked.Box, asked.Width, asked.Height), [new(asked.Width, asked.Height, asked.Width, asked.Height)], (_, _, _) => Task.FromResult(pixels))]);
    }

    /// <summary>Null if the layer is not in view.</summary>
    public async Task<byte[]?> MapAsync(MapLayer layer, View view, CancellationToken cancel) =>
        UpstreamView(layer.Layer, view) is var (code, asked) ? (await AskAsync(layer.Layer, "GetMap", MapParameters(layer, code, asked), cancel)).Body : null;

    /// <summary>The server's own answer, if it has the format. HTML is never passed on, as it would seem to be our page.</summary>
    public async Task<Reply?> PassInfoAsync(MapLayer layer, Click click, InfoFormat format, CancellationToken cancel) =>
        format != InfoFormat.Html && format != InfoFormat.Json && layer.Layer.Stored.Upstream!.InfoFormats.Contains(format.Name) && await InfoAsync(layer, click, format.Name, cancel) is { } body
            ? new Reply(body, format.ContentType, Reply.Momentarily) : null;

    /// <summary>The server's features, if it has GeoJSON; otherwise its answer as one property of text.</summary>
    public async Task<List<Hit>> FindAsync(MapLayer layer, Click click, CancellationToken cancel)
    {
        var formats = layer.Layer.Stored.Upstream!.InfoFormats;
        string format = formats.FirstOrDefault(name => name.Contains("json", StringComparison.Ordinal)) ?? formats.FirstOrDefault(name => name == "text/plain") ?? formats[0];
        if (await InfoAsync(layer, click, format, cancel) is not { } body) return [];
        if (!format.Contains("json", StringComparison.Ordinal)) return [new(layer.Layer.Name, null, [new("info", TextDecoding.Decode(body, out _))], null)];
        try
        {
            using var json = JsonDocument.Parse(body);
            return [.. json.RootElement.GetProperty("features").EnumerateArray().Select(feature => new Hit(layer.Layer.Name, null,
                [.. feature.GetProperty("properties").EnumerateObject().Select(property => KeyValuePair.Create(property.Name, ValueOf(property.Value)))], null))];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new UpstreamException("Its server's feature information is not GeoJSON.");
        }
    }

    public async Task<Reply> LegendAsync(ServedLayer layer, ServedStyle style, CancellationToken cancel)
    {
        var (body, _) = await AskAsync(layer, "GetLegendGraphic", new() { ["LAYER"] = layer.Stored.Upstream!.Layer, ["STYLE"] = NameOf(style), ["FORMAT"] = "image/png", ["SLD_VERSION"] = "1.1.0" }, cancel);
        return body is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] ? new Reply(body, "image/png").Tagged() : throw new UpstreamException("Its server's legend is not a PNG.");
    }

    public void Dispose() => client.Dispose();

    private static object? ValueOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.Number => value.TryGetInt64(out long whole) ? whole : (object)value.GetDouble(),
        _ => value.ToString(),
    };

    private static string NameOf(ServedStyle style) => style.Source.Name == "default" ? "" : style.Source.Name;

    /// <summary>The same view if the server has its CRS, or else the part of the layer that it shows in a CRS that the server has.</summary>
    private static (string Code, View View)? UpstreamView(ServedLayer layer, View view)
    {
        var upstream = layer.Stored.Upstream!;
        string? code = upstream.Crs.Contains(view.Crs.Definition) && !view.Crs.IsUpright ? view.Crs.Definition
            : ((string[])["EPSG:4326", "CRS:84", "EPSG:3857"]).Intersect(upstream.Crs).FirstOrDefault() ?? upstream.Crs.FirstOrDefault(other => other.StartsWith("EPSG:", StringComparison.Ordinal) && Crs.TryParse(other) is { Orientation: null });
        var crs = CrsCodes.Parse(code ?? throw new UpstreamException("Its server offers no CRS that we know.")).Crs;
        var box = Footprint.OfView(view.Box, view.Crs, crs);
        if (box.IsEmpty) return null;
        int Side(int pixels, double share = 1) => (int)Math.Clamp(pixels * share * (crs == view.Crs ? 1 : 1.25), 1, Math.Clamp(upstream.MaxSize ?? LargestPicture, 1, LargestPicture));
        if (crs == view.Crs) return (code, view with { Width = Side(view.Width), Height = Side(view.Height) });

        // Other servers do not repeat the world, so a view across its edge takes all longitudes.
        var whole = box = box.ShiftX(CrsTransform.Nearest(box.Centre.X, 0, crs.Period) - box.Centre.X);
        if (crs.Period > 0 && Math.Abs(box.Centre.X) + box.Width / 2 > crs.Period / 2) box = box with { MinX = -crs.Period / 2, MaxX = crs.Period / 2 };
        return box is { Width: > 0, Height: > 0 } ? (code, new View(crs, box, Side(view.Width, box.Width / whole.Width), Side(view.Height))) : null;
    }

    private static Dictionary<string, string> MapParameters(MapLayer layer, string code, View view)
    {
        var upstream = layer.Layer.Stored.Upstream!;
        bool is130 = upstream.WmsVersion == "1.3.0";
        var box = is130 && code != "CRS:84" && view.Crs.IsNorthFirst ? view.Box.Transposed() : view.Box;
        return new(layer.Selection.Upstream!)
        {
            ["LAYERS"] = upstream.Layer,
            ["STYLES"] = NameOf(layer.Named),
            [is130 ? "CRS" : "SRS"] = code,
            ["BBOX"] = $"{box.MinX},{box.MinY},{box.MaxX},{box.MaxY}",
            ["WIDTH"] = $"{view.Width}",
            ["HEIGHT"] = $"{view.Height}",
            ["FORMAT"] = ((string[])["image/png", "image/webp", "image/gif", "image/jpeg"]).Intersect(upstream.Formats).FirstOrDefault("image/png"),
            ["TRANSPARENT"] = "TRUE",
        };
    }

    private async Task<byte[]?> InfoAsync(MapLayer layer, Click click, string format, CancellationToken cancel)
    {
        if (UpstreamView(layer.Layer, click.View.Around(click.Column, click.Row, 50)) is not var (code, view)) return null;
        var point = CrsTransform.Apply(click.View.Crs, view.Crs, click.Point);
        var pixel = Affine.Covering(view.Box, view.Width, view.Height).Inverse().Apply(point with { X = CrsTransform.Nearest(point.X, view.Box.Centre.X, view.Crs.Period) });
        if (!new Box(0, 0, view.Width, view.Height).Contains(pixel)) return null;
        bool is130 = layer.Layer.Stored.Upstream!.WmsVersion == "1.3.0";
        return (await AskAsync(layer.Layer, "GetFeatureInfo", new(MapParameters(layer, code, view))
        {
            ["QUERY_LAYERS"] = layer.Layer.Stored.Upstream.Layer,
            ["INFO_FORMAT"] = format,
            ["FEATURE_COUNT"] = $"{click.Count ?? 1}",
            [is130 ? "I" : "X"] = $"{(int)pixel.X}",
            [is130 ? "J" : "Y"] = $"{(int)pixel.Y}",
        }, cancel)).Body;
    }

    private async Task<(byte[] Body, string Type)> AskAsync(ServedLayer layer, string operation, Dictionary<string, string> parameters, CancellationToken cancel)
    {
        var upstream = layer.Stored.Upstream!;
        try
        {
            if (underWay.AddOrUpdate(upstream.Url, 1, (_, count) => count + 1) > MostAtOnce) throw Admission.Overloaded();
            (parameters["SERVICE"], parameters["VERSION"], parameters["REQUEST"]) = ("WMS", upstream.WmsVersion, operation);
            var reply = await client.GetAsync(upstream.Url, parameters, cancel);
            if (ExceptionReport().Match(System.Text.Encoding.UTF8.GetString(reply.Body, 0, Math.Min(reply.Body.Length, 4096))) is not { Success: true } report) return reply;
            string message = $"The server behind {layer.Name} said: {Spelling.Excerpt(System.Net.WebUtility.HtmlDecode(report.Groups["text"].Value.Trim()), 300)}";
            // Dimensions are passed on unchecked, so a complaint about one is the client's mistake.
            throw report.Groups["code"].Value is WmsException.InvalidDimensionValue or WmsException.NoMatch or "MissingDimensionValue"
                ? new WmsException(report.Groups["code"].Value, message) : new UpstreamException(message);
        }
        finally
        {
            underWay.AddOrUpdate(upstream.Url, 0, (_, count) => count - 1);
        }
    }

    [GeneratedRegex("""<(\w+:)?ServiceException(\s+code=["'](?<code>\w+)["'])?(\s[^>]*)?>\s*(<!\[CDATA\[)?(?<text>[^<]*)""", RegexOptions.ExplicitCapture)]
    private static partial Regex ExceptionReport();
}
