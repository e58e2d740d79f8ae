using SkiaSharp;
using Wms.Core.Geo;
using Wms.Core.Geometry;
using Wms.Core.Styles;
using Wms.Core.Styles.Expressions;
using Wms.Service.Rendering;
using Wms.Service.Vectors;

namespace Wms.Service.Labels;

/// <summary>Gathers the possible labels of all a map's layers, and draws those that win their place on top.</summary>
internal sealed class LabelSet(View view, ByteCache cache)
{
    /// <summary>In multiples of the font size: where text wraps, and how far a chain of collisions may reach across and down.</summary>
    private const float WrapAt = 10, ChainAcross = 12, ChainDown = 5, ChainAlongLines = 18;
    private const int LongestText = 200, MostCandidates = 200_000;
    private const double UsualPriority = 1000, SharpestBend = 0.5;

    private readonly List<Candidate> candidates = [];
    private (TextSymbolizer? For, Lettering? Lettering) constant;
    private SKSize limit;

    /// <summary>How far beyond the map to look, so as to see every label on it and all that each depends on.</summary>
    public static SKSize Reach(IEnumerable<TextSymbolizer> symbolizers, View view)
    {
        var limit = symbolizers.Select(text => LimitOf(text, view)).DefaultIfEmpty().Aggregate(Larger);
        return new(2.25f * limit.Width, 2.25f * limit.Height);
    }

    public void Add(TextSymbolizer text, FeatureCursor at)
    {
        var feature = at.Feature;
        if (candidates.Count > MostCandidates || Core.Text.Spelling.Cut(text.Label.Text(feature).Trim(), LongestText) is not { Length: > 0 } words) return;
        bool alongLine = text.AlongLine && feature.Kind != ShapeKind.Point;
        var sizes = new Sizes(text, view);
        if (constant.For != (object)text)
        {
            limit = Larger(limit, LimitOf(text, view));
            constant = (text, text.Expressions.Skip(1).All(expression => expression == text.Priority || expression?.IsConstant != false) ? LetteringOf(text, default, sizes) : null);
        }

        var lettering = constant.Lettering ?? LetteringOf(text, feature, sizes);
        if (lettering.Size < 3) return;
        if (alongLine) (lettering, words) = (lettering with { WrapWidth = float.MaxValue }, words.Replace('\n', ' '));
        var shaped = cache.Get(new("text", words, Variant: lettering), (words, lettering), static state =>
            new ShapedText(state.words, state.lettering.Font, state.lettering.Size, state.lettering.WrapWidth) is var made ? (made, 32L * made.GlyphCount) : default);
        var plain = new Candidate(new(words, shaped, lettering, default), default, text.Priority?.Number(feature) ?? UsualPriority, Mix((ulong)at.Piece.Id), text.MayOverlap);
        float space = sizes.Of(text.SpaceAround) / 2 + lettering.HaloRadius / 2;
        if (!alongLine)
        {
            // An uploaded archive repeats a polygon in each tile, and only its text shows that it is one.
            float spacing = at.Tile.Tile.Source.HasAnchors || feature.Kind == ShapeKind.Point ? 0 : ChainDown * lettering.Size;
            foreach (var anchor in at.Shape.Anchors()) AddAtPoint(plain with { Spacing = spacing }, text, anchor, feature, sizes, space);
            return;
        }

        foreach (var part in at.Shape.Parts)
        {
            if (part.Role.HasFlag(PartRole.Stroke)) AddAlongLine(plain, at.Shape.Path(part), (float)Math.Clamp(text.Repeat * view.PixelRatio, 50, 1e6), sizes.Of(text.Displacement.Y), space);
        }
    }

    public void Draw(Target target, CancellationToken cancel)
    {
        if (candidates.Count == 0) return;
        var map = SKRect.Create(-4, -4, view.Width + 8, view.Height + 8);
        foreach (var winner in new LabelPlacer(candidates, limit).Choose(cancel).Where(winner => winner.Bounds.IntersectsWith(map))) winner.Label.Draw(target, cache);
    }

    private static SKSize Larger(SKSize a, SKSize b) => new(Math.Max(a.Width, b.Width), Math.Max(a.Height, b.Height));

    private static SKSize LimitOf(TextSymbolizer text, View view)
    {
        float size = Math.Clamp(text.Size.IsConstant ? new Sizes(text, view).Of(text.Size, default, 12) : 16 * (float)view.PixelRatio, 8, 64);
        // Text along a line is not wrapped, and may point any way.
        return text.AlongLine ? new(ChainAlongLines * size, ChainAlongLines * size) : new(ChainAcross * size, (text.Rotation is null ? ChainDown : ChainAcross) * size);
    }

    private static ulong Mix(ulong value) => (value * 0x9E3779B97F4A7C15 ^ value >> 29) * 0xBF58476D1CE4E5B9;

    private static Lettering LetteringOf(TextSymbolizer text, Feature feature, Sizes sizes)
    {
        float size = Math.Min(MathF.Round(4 * sizes.Of(text.Size, feature, 12)) / 4, 256);
        return new(new(text.FontFamily, text.Bold, text.Italic), size, text.WrapWidth is { } wrap ? sizes.Of(wrap) : WrapAt * size, text.Fill.ColourOf(feature),
            text.Halo?.ColourOf(feature) ?? default, text.Halo is null ? 0 : Math.Clamp(sizes.Of(text.HaloRadius, feature, 1), 0, 32));
    }

    /// <summary>Boxes along the middle of turned or bent text.</summary>
    private static Candidate Following(Candidate plain, Func<float, SKMatrix> place, float space)
    {
        var shaped = plain.Label.Shaped;
        int count = (int)Math.Ceiling(shaped.Width / shaped.Height) + 1;
        SKRect[] boxes = [.. Enumerable.Range(0, count).Select(i => (i + 0.5f) * shaped.Width / count).Select(x => place(x).MapPoint(x, shaped.Height / 2))
            .Select(centre => SKRect.Inflate(new(centre.X, centre.Y, centre.X, centre.Y), shaped.Height / 2 + space, shaped.Height / 2 + space))];
        return plain with { Label = plain.Label with { Place = place }, Bounds = boxes.Aggregate((a, b) => SKRect.Union(a, b)), Boxes = boxes };
    }

    private void AddAtPoint(Candidate plain, TextSymbolizer text, SKPoint point, Feature feature, Sizes sizes, float space)
    {
        var shaped = plain.Label.Shaped;
        point += new SKPoint(sizes.Of(text.Displacement.X), -sizes.Of(text.Displacement.Y));
        var corner = new SKPoint((float)-Math.Clamp(text.Anchor.X, -1, 2) * shaped.Width, (float)(Math.Clamp(text.Anchor.Y, -1, 2) - 1) * shaped.Height);
        if ((text.Rotation?.Number(feature) ?? 0) % 360 is not 0 and var degrees)
        {
            var turn = SKMatrix.CreateTranslation(point.X, point.Y).PreConcat(SKMatrix.CreateRotationDegrees((float)degrees)).PreConcat(SKMatrix.CreateTranslation(corner.X, corner.Y));
            candidates.Add(Following(plain, _ => turn, space));
            return;
        }

        // The odd offset keeps places that fall exactly on half a pixel from rounding differently in adjoining maps.
        var whole = new SKPointI((int)MathF.Floor(point.X + corner.X + 0.4871f), (int)MathF.Floor(point.Y + corner.Y + 0.4871f));
        candidates.Add(plain with { Label = plain.Label with { Corner = whole }, Bounds = SKRect.Inflate(SKRect.Create(whole.X, whole.Y, shaped.Width, shaped.Height), space, space) });
    }

    private void AddAlongLine(Candidate plain, Xy[] line, float repeat, float offset, float space)
    {
        var shaped = plain.Label.Shaped;
        double length = Measures.Length(line), half = shaped.Width / 2, smoothing = shaped.Height * 0.6;
        if (length < shaped.Width) return;
        int count = (int)Math.Clamp(length / repeat, 1, 200);
        for (int i = 0; i < count; i++)
        {
            // Where the line is too crooked, the places to either side are tried.
            foreach (double shift in (ReadOnlySpan<double>)[0, -0.15, 0.15, -0.3, 0.3])
            {
                double middle = Math.Clamp((i + 0.5 + shift) * length / count, half, length - half);
                int forward = Measures.Along(line, middle + half).Point.X >= Measures.Along(line, middle - half).Point.X ? 1 : -1;
                (Xy Point, double Angle) At(double x)
                {
                    double distance = middle + forward * (x - half);
                    Xy before = Measures.Along(line, distance - forward * smoothing).Point, after = Measures.Along(line, distance + forward * smoothing).Point;
                    return ((before + after + Measures.Along(line, distance).Point) * (1 / 3.0), Math.Atan2(after.Y - before.Y, after.X - before.X));
                }

                double[] angles = [.. Enumerable.Range(0, (int)(shaped.Width / smoothing) + 1).Select(step => At(step * smoothing).Angle)];
                if (angles.Zip(angles.Skip(1)).Any(pair => Math.Abs(Math.IEEERemainder(pair.First - pair.Second, Math.Tau)) > SharpestBend) || (At(shaped.Width).Point - At(0).Point).Length < 0.85 * shaped.Width) continue;
                SKMatrix Place(float x) => At(x) is var (point, angle)
                    ? SKMatrix.CreateTranslation((float)point.X, (float)point.Y).PreConcat(SKMatrix.CreateRotation((float)angle)).PreConcat(SKMatrix.CreateTranslation(-x, -shaped.Height / 2 - offset)) : default;
                candidates.Add(Following(plain with { Tiebreak = Mix(plain.Tiebreak + (ulong)(length + i)), Spacing = Math.Min(0.7f * repeat, 0.95f * limit.Width) }, Place, space));
                break;
            }
        }
    }
}
