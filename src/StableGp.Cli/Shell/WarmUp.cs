using StableGp.IO;

namespace StableGp.Cli;

/// <summary>
/// Half of a short fit is compiling its code. Fitting three points on another core gets that done while this one
/// parses the arguments and reads the file. The result is thrown away.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] arguments)
    {
        if (arguments is ["fit", ..] && Environment.ProcessorCount > 1)
        {
            FitOptions Preset() => arguments.Contains("paper") ? FitOptions.Paper : FitOptions.Guided;
            new Thread(() => Fit(Preset())) { IsBackground = true }.Start();
        }
    }

    private static void Fit(FitOptions options)
    {
        Pair[] pairs = [new(State.Of(2, 2), State.Of(1, 2)), new(State.Of(1, 2), State.Of(0, 0))];
        ModelWriter.Write(TrainingSet.FromPairs(State.Of(0, 0), pairs).Value.Fit(options).Value, Stream.Null);
    }
}
