using SkiaSharp;

namespace Wms.Service.Labels;

/// <summary>A place that a label could take.</summary>
/// <param name="Tiebreak">Orders labels of equal priority, the same way in every request.</param>
/// <param name="Boxes">For a turned or bent label, small boxes that follow it; null if it fills its bounds.</param>
internal sealed record Candidate(Label Label, SKRect Bounds, SKRect[]? Boxes, double Priority, ulong Tiebreak)
{
    /// <summary>The same text may not stand within this distance.</summary>
    public float Spacing { get; init; }

    public bool MayOverlap { get; init; }

    public SKPoint Centre => new(Bounds.MidX, Bounds.MidY);
}

/// <summary>
/// Chooses labels by priority, without overlap, so that adjoining maps agree. In plain greedy placement a label's fate can hang
/// on a chain of others that leads out of any margin. So each decision carries how far its chain reaches, and a label is drawn
/// only if that is within a limit: every map that can see the label then also sees all that it depends on.
/// </summary>
internal static class LabelPlacer
{
    private const float Cell = 64;

    /// <param name="limit">How far a chain may reach across and down.</param>
    public static List<Candidate> Choose(List<Candidate> candidates, SKSize limit, CancellationToken cancel)
    {
        candidates.Sort((a, b) => a.Priority != b.Priority ? b.Priority.CompareTo(a.Priority) : a.Tiebreak != b.Tiebreak ? a.Tiebreak.CompareTo(b.Tiebreak) : a.Bounds.Left.CompareTo(b.Bounds.Left));
        Dictionary<int, List<(Candidate Other, float Reach)>> winners = [], losers = [];
        var chosen = new List<Candidate>();
        foreach (var candidate in candidates)
        {
            cancel.ThrowIfCancellationRequested();
            // A loser needs only its nearest reason to lose. A winner depends on every stronger rival having lost.
            var (least, _) = candidate.MayOverlap ? (float.MaxValue, 0) : Rivals(winners, candidate, limit);
            bool wins = least == float.MaxValue;
            float reach = !wins ? least : candidate.MayOverlap ? 0 : Rivals(losers, candidate, limit).Most;
            if (wins && reach <= 1) chosen.Add(candidate);
            var (left, top, right, bottom) = CellsOf(candidate.Bounds);
            for (int y = top; y <= bottom; y++)
            {
                for (int x = left; x <= right; x++) (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(wins ? winners : losers, y * 4099 + x, out _) ??= []).Add((candidate, reach));
            }
        }

        return chosen;
    }

    private static (int Left, int Top, int Right, int Bottom) CellsOf(SKRect box) =>
        ((int)MathF.Floor(box.Left / Cell), (int)MathF.Floor(box.Top / Cell), (int)MathF.Floor(box.Right / Cell), (int)MathF.Floor(box.Bottom / Cell));

    /// <summary>The shortest and longest chains, as shares of the limit, through the rivals that a candidate collides with.</summary>
    private static (float Least, float Most) Rivals(Dictionary<int, List<(Candidate Other, float Reach)>> grid, Candidate candidate, SKSize limit)
    {
        float least = float.MaxValue, most = 0;
        var (left, top, right, bottom) = CellsOf(SKRect.Inflate(candidate.Bounds, candidate.Spacing, candidate.Spacing));
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                if (!grid.TryGetValue(y * 4099 + x, out var near)) continue;
                foreach (var (other, reach) in near)
                {
                    if (!Collide(candidate, other)) continue;
                    var apart = other.Centre - candidate.Centre;
                    float chain = reach + Math.Max(Math.Abs(apart.X) / limit.Width, Math.Abs(apart.Y) / limit.Height);
                    (least, most) = (Math.Min(least, chain), Math.Max(most, chain));
                }
            }
        }

        return (least, most);
    }

    private static bool Collide(Candidate a, Candidate b)
    {
        if (a.Spacing > 0 && a.Label.Text == b.Label.Text && SKPoint.Distance(a.Centre, b.Centre) < a.Spacing) return true;
        if (!a.Bounds.IntersectsWith(b.Bounds)) return false;
        foreach (var box in a.Boxes ?? (ReadOnlySpan<SKRect>)[a.Bounds])
        {
            foreach (var other in b.Boxes ?? (ReadOnlySpan<SKRect>)[b.Bounds])
            {
                if (box.IntersectsWith(other)) return true;
            }
        }

        return false;
    }
}
