using System.Text;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Lines for the person, on standard error.</summary>
internal static class Notices
{
    private static readonly Stream Error = StandardStream.IsOpen(2) ? Console.OpenStandardError() : Stream.Null;

    public static void Say(string line) => Write(Wording.OneLine(line) + Environment.NewLine);

    public static void Say(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Say(line);
        }
    }

    /// <summary>Console.Error would load the terminal's description first, which is a tenth of a short run.</summary>
    public static void Write(string text)
    {
        if (OperatingSystem.IsWindows())
        {
            Console.Error.Write(text);
        }
        else
        {
            Error.Write(Encoding.UTF8.GetBytes(text));
        }
    }
}
