namespace Wms.Core;

internal static class Floats
{
    /// <summary>The double with the same digits, so that 0.1f is 0.1 and not 0.10000000149011612.</summary>
    public static double Widen(float value) => double.Parse(value.ToString());
}
