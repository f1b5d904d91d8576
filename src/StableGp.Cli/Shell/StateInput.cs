using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Reads a table of states as it arrives.</summary>
internal static class StateInput
{
    /// <param name="path">A file, or "-" for standard input.</param>
    /// <param name="columns">The names of the coordinates.</param>
    /// <param name="optional">The names of further coordinates, which the states have if the table has them.</param>
    /// <param name="strict">Whether only a header, blank lines and # comments are passed over.</param>
    /// <param name="options">Settles the decimal mark.</param>
    /// <param name="beforeWaiting">Runs whenever every line that has arrived has been handed out.</param>
    /// <param name="fault">Says what else is wrong with a state, which ends the reading at its line.</param>
    /// <param name="onOptions">Takes each line that begins with --, and says what is wrong with it likewise.</param>
    public static IEnumerable<State> Read(
        string path, IReadOnlyList<string> columns, IReadOnlyList<string> optional, bool strict, ReadOptions options,
        Action beforeWaiting, Func<State, string?>? fault = null, Func<string, string?>? onOptions = null)
    {
        string name = path == "-" ? "standard input" : path;
        using Stream source = Open(path);
        using Waiting stream = new(source, beforeWaiting);
        StateTable table = new(stream, new(name, options), [.. columns], [.. optional], strict, Notices.Say);
        foreach (Outcome<State> state in table.Read(fault, onOptions))
        {
            yield return state.OrExit();
        }
    }

    /// <summary>Opens a file, or standard input for "-".</summary>
    public static Stream Open(string path) =>
        path == "-" ? StandardInput.Open()
        : Directory.Exists(path) || path.Length == 0 ? throw new UsageException($"'{path}' is not a file")
        : InputException.Catch(path, () => InputBytes.Open(path)).OrExit();

    /// <summary>
    /// The table calls Read only when it has no whole line left, so that is the moment before it may wait.
    /// </summary>
    private sealed class Waiting(Stream source, Action beforeWaiting) : MemoryStream
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            beforeWaiting();
            return source.Read(buffer);
        }
    }
}
