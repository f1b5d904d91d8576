using System.Text.Json;

namespace StableGp.IO;

/// <summary>A kernel and its length scales in a model file.</summary>
internal static class KernelFormat
{
    public static void Write(Utf8JsonWriter json, Covariance covariance)
    {
        json.WriteString("kernel", covariance.Kernel.Name);
        json.Vector("lengthScales", covariance.Lengths.Span);
    }

    public static Covariance Read(JsonField field, int dimension) => new(
        field["kernel"].OneOf(
            kernel => kernel.Name, Kernel.SquaredExponential, Kernel.Matern12, Kernel.Matern32, Kernel.Matern52),
        field["lengthScales"].PositiveVector(dimension));
}
