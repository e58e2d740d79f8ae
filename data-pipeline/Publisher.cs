using System.Diagnostics;
using Wms.Core;
using Wms.Core.Catalogs;
using Wms.Core.Storage;
using Wms.Pipeline.Cataloguing;
using Wms.Pipeline.Conversion;
using Wms.Pipeline.Planning;
using Wms.Pipeline.Publishing;

namespace Wms.Pipeline;

internal sealed record PublishRequest
{
    /// <summary>Convert only what these uploads belong to, so that several ingesters share the work. Null means everything.</summary>
    public IReadOnlyCollection<string>? Only { get; init; }

    /// <summary>Convert everything again, and replace a damaged catalog.</summary>
    public bool Rebuild { get; init; }

    /// <summary>Told of each upload as its conversion starts, with how many are done and how many there are.</summary>
    public Action<string, int, int>? Progress { get; init; }
}

/// <param name="Touched">The uploads that this run converted or was asked about.</param>
internal sealed record PublishReport(IReadOnlyList<UploadStatus> Statuses, IReadOnlySet<string> Touched);

/// <summary>
/// Brings `published` into line with `uploads`. Events are only hints: every run compares the two as they are now,
/// so runs may be repeated, lost, killed or concurrent.
/// </summary>
internal sealed class Publisher(MapStore store, WmsOptions options)
{
    private static readonly TimeSpan LeastBatch = TimeSpan.FromSeconds(2);

    public async Task<PublishReport> PublishAsync(PublishRequest request, CancellationToken cancel)
    {
        using var converter = new UploadConverter(store, options);
        return await RunAsync(request, (upload, plan) => converter.ConvertAsync(upload, plan, cancel), converter, cancel);
    }

    /// <summary>Records that an upload could not be handled, so that it is not tried again until it changes.</summary>
    public async Task GiveUpAsync(string blobName, string reason, CancellationToken cancel) =>
        await RunAsync(new() { Only = [blobName] }, (_, _) => Task.FromResult<Outcome?>(Outcome.Refused(reason)), null, cancel);

    public async Task<IReadOnlyList<UploadStatus>> StatusAsync(CancellationToken cancel) => (await SurveyAsync(cancel)).Statuses();

    /// <summary>Deletes the uploads behind a layer or group, and returns their names. Settings and styles stay.</summary>
    /// <exception cref="InvalidDataException">There is no such layer, or it is one of several from one file.</exception>
    public async Task<IReadOnlyList<string>> RemoveAsync(string layer, CancellationToken cancel)
    {
        var files = (await SurveyAsync(cancel)).FilesBehind(layer);
        foreach (string file in files) await store.Uploads.DeleteAsync(file, null, cancel);
        await PublishAsync(new() { Only = [] }, cancel);
        return files;
    }

    /// <summary>Deletes the stored files that have been unused for the grace period, and returns how many.</summary>
    public async Task<int> CleanUpAsync(CancellationToken cancel)
    {
        // Listed first: a file that an ingester writes again after this has another ETag, and is not deleted.
        var files = await store.Published.ListAsync(cancel);
        var state = await StoreState.ReadAsync(store.Published, null, false, cancel);
        if (state.ETag is null) return 0;
        var (used, now) = (state.Files(), DateTimeOffset.UtcNow);
        var orphans = new SortedDictionary<string, DateTimeOffset>();
        int deleted = 0;
        foreach (var file in files.Where(file => !used.Contains(file.Name) && LayerNames.FolderOf(file.Name) is "data/" or "index/" or "symbols/" or "ledger/"))
        {
            // Only ingesters read a ledger, at once, so an old one need not wait its turn; if it did, each clean-up would leave another.
            bool isLedger = file.Name.StartsWith("ledger/", StringComparison.Ordinal);
            // A note older than the file is void: it has been written, and perhaps used, again since.
            var since = isLedger ? file.Modified : state.Ledger.Orphans.TryGetValue(file.Name, out var noted) && noted >= file.Modified ? noted : now;
            if (now - since > options.Grace && await store.Published.DeleteAsync(file.Name, file.ETag, cancel)) deleted++;
            else if (!isLedger) orphans[file.Name] = since;
        }

        // If another ingester commits first, the next clean-up makes the same note.
        await state.CommitAsync(store.Published, state.Catalog, state.Ledger with { Orphans = orphans }, new Dictionary<string, byte[]>(), cancel);
        return deleted;
    }

    private static bool IsStale(Upload upload, UploadRecord? record, UploadPlan plan) => upload.At is not null && (record?.Fingerprint != upload.Fingerprint
        || (record.ExpiredUnder is not null && record.ExpiredUnder != upload.Settings.Keep)
        || (record.Outcome.State == UploadState.Published && record.Outcome.Parts.Any(part => !LayerStyles.Suits(part.Source.Archive, upload, plan))));

    /// <summary>An upload is in scope if one of its files is named, or a file that may be its settings, style or lost companion.</summary>
    private static Func<Upload, bool> ScopeOf(IReadOnlyCollection<string>? only)
    {
        if (only is null) return _ => true;
        var stems = only.SelectMany(path => new[] { path, UploadPlan.StemOf(path), UploadPlan.StemOf(UploadPlan.StemOf(path)) }).ToHashSet(StringComparer.OrdinalIgnoreCase);
        // A layer.yaml that has just been deleted is no longer any upload's, so all below its folder is looked at.
        string[] folders = [.. only.Where(path => FileSet.IsSettings(path) && UploadPlan.StemOf(path).EndsWith("/layer", StringComparison.OrdinalIgnoreCase)).Select(LayerNames.FolderOf).Distinct()];
        return upload => stems.Contains(upload.Set.Stem) || stems.Contains(upload.Home.Sidecar) || folders.Any(folder => upload.Set.Path.StartsWith(folder, StringComparison.Ordinal))
            || upload.Set.Files.Any(file => stems.Contains(file.Path));
    }

    private async Task<CatalogBuilder> SurveyAsync(CancellationToken cancel)
    {
        var state = await StoreState.ReadAsync(store.Published, null, false, cancel);
        return new CatalogBuilder(new UploadPlan(await store.Uploads.ListAsync(cancel), state.Ledger.Documents), state.Ledger, state.Catalog);
    }

    private async Task<PublishReport> RunAsync(PublishRequest request, Func<Upload, UploadPlan, Task<Outcome?>> convert, UploadConverter? mosaics, CancellationToken cancel)
    {
        var documents = new DocumentReader(store, options, refreshCascades: request.Only is null);
        var inScope = ScopeOf(request.Only);
        var converted = new Dictionary<string, (string Fingerprint, Outcome Outcome, long At)>();
        var overviews = new Dictionary<string, Source>();
        HashSet<string> touched = [.. request.Only ?? []], committed = [], triedOverviews = [];
        StoreState? state = null;
        UploadPlan? plan = null;
        bool commitNext = false;
        for (int conflicts = 0; ;)
        {
            // The uploads are listed after the catalog is read, so a commit never undoes one that saw newer uploads.
            var pass = Stopwatch.StartNew();
            var before = state;
            state = await StoreState.ReadAsync(store.Published, state, request.Rebuild, cancel);
            var listing = await store.Uploads.ListAsync(cancel);
            if (plan is null || !ReferenceEquals(state, before) || !plan.IsFor(listing))
                plan = new UploadPlan(listing, await documents.ReadAsync(listing, request.Rebuild ? new() : state.Ledger.Documents, cancel));
            var ledger = state.Ledger with { Uploads = [], Documents = plan.Documents };
            var todo = new List<Upload>();
            foreach (var upload in plan.Uploads)
            {
                var record = state.Ledger.Uploads.GetValueOrDefault(upload.Set.Path);
                // Files written too long ago may have been cleaned up, as nothing named them.
                bool isOurs = converted.TryGetValue(upload.Set.Path, out var ours) && ours.Fingerprint == upload.Fingerprint && Stopwatch.GetElapsedTime(ours.At) < options.Grace / 2;
                if (isOurs) record = Updated(record, upload.Fingerprint, ours.Outcome);
                else if (inScope(upload) && (IsStale(upload, record, plan) || (request.Rebuild && !committed.Contains(upload.Set.Path)))) todo.Add(upload);
                if (record is not null) ledger.Uploads[upload.Set.Path] = record;
                if (request.Only is not null && inScope(upload)) touched.Add(upload.Set.Path);
            }

            if (todo.Count > 0 && !commitNext)
            {
                // Commit now and then, so that layers appear during a long run, but not so often that committing is most of the work.
                var batch = TimeSpan.FromTicks(Math.Max(LeastBatch.Ticks, 20 * pass.Elapsed.Ticks));
                int done = committed.Count, total = done + todo.Count;
                pass.Restart();
                foreach (var upload in todo.OrderBy(upload => plan.Files[upload.Set.Files[0].Path].Length).TakeWhile((_, i) => i == 0 || pass.Elapsed < batch))
                {
                    request.Progress?.Invoke(upload.Set.Path, done++, total);
                    touched.Add(upload.Set.Path);
                    if (await convert(upload, plan) is { } outcome) converted[upload.Set.Path] = (upload.Fingerprint, outcome, Stopwatch.GetTimestamp());
                }

                commitNext = true;
                continue;
            }

            ledger.Overviews = new(state.Ledger.Overviews.Where(_ => !request.Rebuild).UnionBy(overviews, pair => pair.Key).ToDictionary());
            var built = new CatalogBuilder(plan, ledger, state.Catalog);
            if (mosaics is not null && built.MissingOverviews.FindAll(job => triedOverviews.Add(job.Key)) is [_, ..] jobs)
            {
                foreach (var job in jobs)
                {
                    if (await mosaics.OverviewAsync(job, cancel) is { } overview) overviews[job.Key] = overview;
                }

                continue;
            }

            if (!await state.CommitAsync(store.Published, built.Catalog, built.Ledger, built.Indexes, cancel))
            {
                if (++conflicts > 200) throw new StorageException("The catalog kept changing while this ingester tried to commit.");
                await Task.Delay(Random.Shared.Next(5, 20 * Math.Min(conflicts, 20)), cancel);
                continue;
            }

            // Whoever handled the deletion of an upload that was not yet committed found nothing to remove, so look once more.
            if (todo.Count == 0 && !listing.ExceptBy((await store.Uploads.ListAsync(cancel)).Select(blob => blob.Name), blob => blob.Name).Any())
                return new(built.Statuses(), touched);
            committed.UnionWith(converted.Keys);
            converted.Clear();
            (commitNext, conflicts) = (false, 0);
        }
    }

    /// <summary>A bad or incomplete replacement leaves the last good parts in service.</summary>
    private static UploadRecord Updated(UploadRecord? old, string fingerprint, Outcome outcome) => outcome.State switch
    {
        UploadState.Published => new(fingerprint, outcome, old?.Since ?? DateTimeOffset.UtcNow),
        _ => new(fingerprint, outcome with { Parts = old?.Outcome.Parts ?? [] }, old?.Since),
    };
}
