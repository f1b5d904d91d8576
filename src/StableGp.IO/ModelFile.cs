using System.Text;

namespace StableGp.IO;

/// <summary>
/// The JSON model file. It holds the training pairs, hyperparameters and weights, so loading never refits, and a loaded
/// model equals the saved one.
/// </summary>
public static class ModelFile
{
    /// <summary>Writes the file whole or not at all. Returns the path.</summary>
    public static Outcome<string> Save(StableModel model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        return AtomicFile.Write(
            Require.NotNull(path), stream => ModelWriter.Write(model, stream), CancellationToken.None);
    }

    /// <summary>
    /// Reads a file. One that is cut short, inconsistent, not finite or of a later version is a problem.
    /// </summary>
    public static Outcome<StableModel> Load(string path) => Load(path, [], []);

    /// <summary>
    /// Reads a file that may name kernels or a prior mean of your own. One that is not among these, or that gives
    /// other values than when the model was saved, is a problem.
    /// </summary>
    public static Outcome<StableModel> Load(string path, IEnumerable<Kernel> kernels, IEnumerable<PriorMean> priorMeans)
    {
        OwnParts own = OwnParts.Of(kernels, priorMeans);
        return InputException.Catch(Require.NotNull(path), () => ModelReader.Read(InputBytes.Read(path), path, own));
    }

    /// <summary>The content of the file.</summary>
    public static string ToJson(StableModel model)
    {
        using MemoryStream stream = new();
        ModelWriter.Write(Require.NotNull(model), stream);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    /// <summary>Reads the content of a file.</summary>
    public static Outcome<StableModel> FromJson(string json) => FromJson(json, [], []);

    /// <summary>Reads the content of a file that may name kernels or a prior mean of your own.</summary>
    public static Outcome<StableModel> FromJson(
        string json, IEnumerable<Kernel> kernels, IEnumerable<PriorMean> priorMeans) =>
        FromBytes(Encoding.UTF8.GetBytes(Require.NotNull(json)), OwnParts.Of(kernels, priorMeans));

    internal static Outcome<StableModel> FromBytes(byte[] bytes, OwnParts? own = null) =>
        InputException.Catch("model", () => ModelReader.Read(bytes, "model", own));
}
