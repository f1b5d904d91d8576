using System.Text;

namespace StableGp.IO;

/// <summary>
/// The JSON model file. It holds the training pairs, hyperparameters and weights, so loading never refits, and a loaded
/// model equals the saved one.
/// </summary>
public static class ModelFile
{
    /// <summary>Writes the file whole or not at all. Returns the path.</summary>
    public static Outcome<string> Save(StableModel model, string path) =>
        AtomicFile.Write(path, stream => ModelWriter.Write(model, stream), CancellationToken.None);

    /// <summary>
    /// Reads a file. One that is cut short, inconsistent, not finite or of a later version is a problem.
    /// </summary>
    public static Outcome<StableModel> Load(string path) =>
        InputException.Catch(path, () => ModelReader.Read(InputBytes.Read(path), path));

    /// <summary>The content of the file.</summary>
    public static string ToJson(StableModel model)
    {
        using MemoryStream stream = new();
        ModelWriter.Write(model, stream);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    /// <summary>Reads the content of a file.</summary>
    public static Outcome<StableModel> FromJson(string json) => FromBytes(Encoding.UTF8.GetBytes(json));

    internal static Outcome<StableModel> FromBytes(byte[] bytes) =>
        InputException.Catch("model", () => ModelReader.Read(bytes, "model"));
}
