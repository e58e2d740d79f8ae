using System.Collections.Concurrent;
using System.Text;
using System.Threading.RateLimiting;
using System.Xml;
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
internal sealed class Cascade(WmsOptions options) : IDisposable
{
    private const int MostAtOnce = 16, LargestPicture = 4096;

    private readonly UpstreamClient client = new(options);
    private readonly ConcurrentDictionary<string, ConcurrencyLimiter> queues = new();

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
        UpstreamView(layer.Layer, view) is var (code, asked) ? await AskAsync(layer.Layer, "GetMap", MapParameters(layer, code, asked), cancel) : null;

    /// <summary>The server's own text or XML, if it has the format. Its HTML would seem to be our page and its CSV could hold formulas, so those are written here.</summary>
    public async Task<Reply?> PassInfoAsync(MapLayer layer, Click click, InfoFormat format, CancellationToken cancel) =>
        (format == InfoFormat.Text || format.IsXml) && layer.Layer.Stored.Upstream!.InfoFormats.Contains(format.Name) && await InfoAsync(layer, click, format.Name, cancel) is { } body
            ? new Reply(format.IsXml ? body : Encoding.UTF8.GetBytes(TextDecoding.Decode(body, out _)), format.ContentType, Reply.Momentarily) : null;

    public async Task<List<Hit>> FindAsync(MapLayer layer, Click click, CancellationToken cancel) =>
        UpstreamFeatures.BestFormat(layer.Layer.Stored.Upstream!.InfoFormats) is { } format && await InfoAsync(layer, click, format, cancel) is { } body
            ? [.. UpstreamFeatures.Read(body, format, click.Limit).Select(properties => new Hit(layer.Layer.Name, null, properties, null))] : [];

    public async Task<Reply> LegendAsync(ServedLayer layer, ServedStyle style, CancellationToken cancel)
    {
        byte[] body = await AskAsync(layer, "GetLegendGraphic", new() { ["LAYER"] = layer.Stored.Upstream!.Layer, ["STYLE"] = NameOf(style), ["FORMAT"] = "image/png", ["SLD_VERSION"] = "1.1.0" }, cancel);
        return body is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] ? new Reply(body, "image/png").Tagged() : throw new UpstreamException("Its server's legend is not a PNG.");
    }

    public void Dispose()
    {
        client.Dispose();
        foreach (var queue in queues.Values) queue.Dispose();
    }

    private static (string? Code, string Text)? ComplaintIn(byte[] body)
    {
        if (body.AsSpan(0, Math.Min(body.Length, 1024)).IndexOf("ServiceExceptionReport"u8) < 0) return null;
        try
        {
            return SafeXml.Parse(TextDecoding.Decode(body, out _)).Child("ServiceException") is { } complaint ? (complaint.AttributeText("code"), complaint.Value.Trim()) : null;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static string NameOf(ServedStyle style) => style.Source.Name == "default" ? "" : style.Source.Name;

    /// <summary>The same view if the server has its CRS, or else the part of the layer that it shows in a CRS that the server has.</summary>
    private static (string Code, View View)? UpstreamView(ServedLayer layer, View view)
    {
        var upstream = layer.Stored.Upstream!;
        string? code = upstream.Crs.Contains(view.Crs.Definition) && !view.Crs.IsUpright ? view.Crs.Definition
            : ((string[])["EPSG:4326", "CRS:84", "EPSG:3857"]).Intersect(upstream.Crs).FirstOrDefault() ?? upstream.Crs.FirstOrDefault(other => other.StartsWith("EPSG:", StringComparison.Ordinal) && Crs.TryParse(other) is { Orientation: null });
        var crs = CrsCodes.Parse(code ?? throw new UpstreamException("Its server offers no CRS that we know.")).Crs;
        int Side(int pixels, double share = 1) => (int)Math.Clamp(pixels * share * (crs == view.Crs ? 1 : 1.25), 1, Math.Clamp(upstream.MaxSize ?? LargestPicture, 1, LargestPicture));
        if (crs == view.Crs) return (code, view with { Width = Side(view.Width), Height = Side(view.Height) });
        if (crs.Period == 0)
        {
            // A national grid or a zone makes no sense far from home, so only the layer's own ground is asked for.
            var (seen, bounds) = (Footprint.OfView(view.Box, view.Crs, Crs.Wgs84), layer.Stored.Bounds.Grow(layer.Stored.Bounds.Width / 20 + 0.01, layer.Stored.Bounds.Height / 20 + 0.01));
            var ground = seen.IsEmpty ? seen : seen.ShiftX(CrsTransform.Nearest(seen.Centre.X, bounds.Centre.X, 360) - seen.Centre.X).Intersection(bounds);
            var (part, shown) = (Footprint.OfView(ground, Crs.Wgs84, crs), Footprint.OfView(ground, Crs.Wgs84, view.Crs));
            return part.IsEmpty || shown.IsEmpty || part.Width * part.Height == 0 ? null
                : (code, new View(crs, part, Side(view.Width, Math.Min(shown.Width / view.Box.Width, 2)), Side(view.Height, Math.Min(shown.Height / view.Box.Height, 2))));
        }

        var box = Footprint.OfView(view.Box, view.Crs, crs);
        if (box.IsEmpty) return null;

        // Other servers do not repeat the world, so a view across its edge takes all longitudes.
        var whole = box = box.ShiftX(CrsTransform.Nearest(box.Centre.X, 0, crs.Period) - box.Centre.X);
        if (Math.Abs(box.Centre.X) + box.Width / 2 > crs.Period / 2 * (1 + 1e-9)) box = box with { MinX = -crs.Period / 2, MaxX = crs.Period / 2 };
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
        return await AskAsync(layer.Layer, "GetFeatureInfo", new(MapParameters(layer, code, view))
        {
            ["QUERY_LAYERS"] = layer.Layer.Stored.Upstream.Layer,
            ["INFO_FORMAT"] = format,
            ["FEATURE_COUNT"] = $"{click.Count ?? 1}",
            [is130 ? "I" : "X"] = $"{(int)pixel.X}",
            [is130 ? "J" : "Y"] = $"{(int)pixel.Y}",
        }, cancel);
    }

    /// <summary>Each server has a queue of its own, so a slow one holds up no other.</summary>
    private async Task<byte[]> AskAsync(ServedLayer layer, string operation, Dictionary<string, string> parameters, CancellationToken cancel)
    {
        var upstream = layer.Stored.Upstream!;
        using var turn = await queues.GetOrAdd(upstream.Url, _ => new(new() { PermitLimit = MostAtOnce, QueueLimit = options.QueueLength })).AcquireAsync(1, cancel);
        if (!turn.IsAcquired) throw Admission.Overloaded();
        (parameters["SERVICE"], parameters["VERSION"], parameters["REQUEST"]) = ("WMS", upstream.WmsVersion, operation);
        var (body, type) = await client.GetAsync(upstream.Url, parameters, cancel);
        if (ComplaintIn(body) is var (code, text))
        {
            string message = $"The server behind {layer.Name} said: {Spelling.Excerpt(text, 300)}";
            // Dimensions are passed on unchecked, so a complaint about one is the client's mistake.
            throw code is WmsException.InvalidDimensionValue or WmsException.NoMatch or "MissingDimensionValue" ? new WmsException(code, message) : new UpstreamException(message);
        }

        return type != "text/html" || parameters.GetValueOrDefault("INFO_FORMAT") == type ? body : throw new UpstreamException($"The server behind {layer.Name} answered with a web page.");
    }
}
