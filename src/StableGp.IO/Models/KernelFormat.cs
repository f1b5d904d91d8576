using System.Text.Json;

namespace StableGp.IO;

/// <summary>A kernel and its length scales in a model file.</summary>
internal static class KernelFormat
{
    private const string Own = "own";

    public static void Write(Utf8JsonWriter json, Covariance covariance)
    {
        json.WriteString("kernel", covariance.Kernel is OwnKernel ? Own : covariance.Kernel.Name);
        if (covariance.Kernel is OwnKernel kernel)
        {
            json.Section(Own, () =>
            {
                json.WriteString("name", kernel.Name);
                json.Vector("values", Sample(kernel));
            });
        }

        json.Vector("lengthScales", covariance.Lengths.Span);
    }

    public static Covariance Read(JsonField field, int dimension, OwnParts own) => new(
        field["kernel"].Text() == Own
            ? OwnParts.Find(field[Own], "kernel", own.Kernels, Sample)
            : field["kernel"].OneOf(kernel => kernel.Name, [.. Kernel.BuiltIn]),
        field["lengthScales"].PositiveVector(dimension));

    private static double[] Sample(Kernel kernel) => Array.ConvertAll([0.125, 0.5, 2, 8], kernel.At);
}
