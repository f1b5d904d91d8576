using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What inspect does when it is given recordings instead of a model.</summary>
internal static class RecordingInspection
{
    private const string Strict = "--strict";

    public static void Run(ParseResult parsed, RecordingFlags input, Option<bool> json)
    {
        (ReadOptions reading, FitOptions fitting) = input.Options(parsed);
        Lazy<ArraySegment<byte>> piped =
            new(() => InputBytes.Read(StandardInput.Open(), new("standard input", reading)));
        RecordingReport report = Recordings.Inspect(
            parsed.GetRequiredValue(input.Inputs), reading, fitting.Preparation, () => piped.Value.Open());
        if (report.Channels.Count == 0)
        {
            // Nothing could be made of the input, so there is only the refusal to show.
            report.Result.OrExit();
        }

        string[]? arguments = report.IsSettled ? [.. Arguments(parsed, report, json)] : null;
        if (parsed.GetValue(json))
        {
            Output.Json(writer => WriteJson(writer, report, arguments));
        }
        else
        {
            OfferedFlags[] offers = report.Result.IsSuccess ? [] : report.Result.Problem.OffersForTool();
            IEnumerable<string> remedies = Remedies.For(parsed, offers).Select(line => $"{Line(line)}\n");
            Output.Text(null, Text(report, arguments) + string.Concat(remedies));
        }
    }

    /// <summary>The options that were given, and those that stand in for the guesses.</summary>
    private static IEnumerable<string> Arguments(ParseResult parsed, RecordingReport report, Option json)
    {
        bool Stays(OptionResult given) =>
            given.Option != json && report.Flags.All(added => added.Flag != given.Option.Name);
        IEnumerable<(string Flag, string Value)> kept = InputKind.Given(parsed).Where(Stays)
            .Where(given => given.Option.Name != Strict)
            .SelectMany(given => given.Tokens.Select(token => (given.Option.Name, token.Value)));
        return kept.Concat(report.Flags).SelectMany(option => new[] { option.Flag, option.Value }).Append(Strict);
    }

    private static string Name(ChannelRole role) => role.ToString().ToLowerInvariant();

    private static string Line(string text) => Wording.OneLine(text);

    private static string Text(RecordingReport report, string[]? arguments)
    {
        static string[] Row(ChannelReport channel) =>
        [
            channel.Number > 0 ? $"{channel.Number}" : "-", Wording.OneLine(channel.Name), Name(channel.Role),
            (channel.IsGuess ? "guess: " : "") + Line(channel.ReasonForTool()),
        ];
        string table = TextTable.Format([["#", "name", "role", "reason"], .. report.Channels.Select(Row)], "rl");

        // The table shows all that the other notes say about columns.
        IEnumerable<string> lines =
        [
            .. report.NotesForTool().Where(note => note.Contains("warning: ", StringComparison.Ordinal)).Select(Line),
            .. report.GuessesForTool().Select(guess => $"guess: {Line(guess)}"),
            .. Ending(report, arguments),
        ];
        string keys = report.Result.IsSuccess ? KeyPoseListing.Table(report.Result.Value) : "";
        return $"{table}{keys}\n{string.Concat(lines.Select(line => line + "\n"))}";
    }

    private static IEnumerable<string> Ending(RecordingReport report, string[]? arguments)
    {
        if (report.Result is { IsSuccess: true, Value: var data })
        {
            yield return $"{Wording.Count(data.Demonstrations.Count, data.IsOfSystem() ? "run" : "demonstration")} in "
                + $"{Wording.Count(data.Dimension, "dimension")}, time step {data.TimeStep:G4}, "
                + $"goal {TextTable.Brief(data.Goal)}";
        }
        else
        {
            yield return $"refused: {Line(report.Result.Problem.ForTool())}";
        }

        if (arguments is not null)
        {
            yield return $"with no guess: {Wording.OneLine(string.Join(' ', arguments.Select(Wording.ForShell)))}";
        }
        else if (report.Result.IsSuccess)
        {
            yield return "no one set of options needs no guess; name the columns, or inspect each file alone";
        }
    }

    private static void WriteJson(Utf8JsonWriter json, RecordingReport report, string[]? arguments)
    {
        json.List("channels", report.Channels, channel => json.Section(() =>
        {
            json.WriteString("name", channel.Name);
            json.Measure("number", channel.Number > 0 ? channel.Number : null);
            json.WriteString("role", Name(channel.Role));
            json.WriteString("reason", Line(channel.ReasonForTool()));
            json.WriteBoolean("guess", channel.IsGuess);
        }));
        json.List("guesses", report.GuessesForTool().Select(Line), json.WriteStringValue);
        json.List("notes", report.NotesForTool().Select(Line), json.WriteStringValue);
        if (report.Result.IsSuccess)
        {
            KeyPoseListing.Write(json, report.Result.Value);
        }

        json.WriteString("refusal", report.Result.IsSuccess ? null : Line(report.Result.Problem.ForTool()));
        if (arguments is null)
        {
            json.WriteNull("options");
        }
        else
        {
            json.List("options", arguments, json.WriteStringValue);
        }
    }
}
