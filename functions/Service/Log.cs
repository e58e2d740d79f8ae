using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Wms.Service;

/// <summary>The service's logs, traces and metrics. A host decides whether they go anywhere.</summary>
internal static partial class Log
{
    public const string SourceName = "Wms";

    public static readonly ActivitySource Traces = new(SourceName);
    public static readonly Histogram<double> Duration = new Meter(SourceName).CreateHistogram<double>("wms.request.duration", "s", "Time to answer, by operation and outcome.");

    [LoggerMessage(LogLevel.Warning, "The last good catalog stays in service: {Reason}")]
    public static partial void CatalogKept(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Error, "{Operation} failed")]
    public static partial void Failed(ILogger logger, string operation, Exception error);
}
