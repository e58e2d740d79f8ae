using System.Buffers;

namespace Wms.Core;

internal static class Streams
{
    /// <summary>Reads a body whose size cannot be trusted.</summary>
    /// <param name="check">Given the size so far and that of the latest part, before the part is kept. It throws to refuse.</param>
    public static async Task<byte[]> ReadAllAsync(Stream source, Action<long, int> check, CancellationToken cancel)
    {
        using var body = new MemoryStream();
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
        while (await source.ReadAsync(buffer.Memory, cancel) is > 0 and var count)
        {
            check(body.Length + count, count);
            body.Write(buffer.Memory.Span[..count]);
        }

        return body.ToArray();
    }
}
