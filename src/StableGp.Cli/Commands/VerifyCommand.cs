using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal sealed class VerifyCommand
{
    private readonly Option<string[]> require = Requirement.Flag(
        "A formula that every run must keep, such as 'gripper < 0.05 implies speed <= 0.25'; may be repeated");

    private readonly Option<string> file = Flags.Text(
        "--requirements", "FILE", "A file with options of verify, and a 'name: formula' on each other line");

    private readonly Option<string> table = Flags.Text(
        "--on", "TABLE", "Check the formulas on this recorded run, or - for standard input, and simulate none");

    private readonly Option<string> count = Flags.Text(
        "--runs", "N", $"The runs for each requirement, half of them random [default: {VerifyOptions.Default.Runs}]");

    private readonly Option<string> samples = Flags.Text(
        "--samples", "N", $"The states to try each guarantee on [default: {VerifyOptions.Default.Samples}]");

    private readonly Option<string> seed =
        Flags.Text("--seed", "N", $"The seed of the states and runs [default: {VerifyOptions.Default.Seed}]");

    private readonly Option<bool> exact = new("--require-exact")
    {
        Description = "Also exit 1 unless the model is exact and whole runs stay on their demonstrations",
    };

    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string> junit = Flags.Text("--junit", "FILE", "Also write the results as JUnit XML");

    /// <summary>Has the options that a file of requirements may give, which are all but its own.</summary>
    private readonly Command settings = new("verify");

    private VerifyCommand() => Array.ForEach(
        [require, table, count, samples, seed, exact, json, junit, .. RunFamily.Options()], settings.Add);

    public static Command Create()
    {
        (VerifyCommand verify, Argument<string> model) = (new(), Flags.Model());
        Command command =
            new("verify", "Check the model's guarantees, and your own requirements on its runs") { model, verify.file };
        verify.settings.Options.ToList().ForEach(command.Add);
        command.SetAction(parsed => verify.Run(parsed, parsed.GetRequiredValue(model)));
        return command;
    }

    public static int Run(string path, VerifyOptions options) =>
        VerifyReport.Of(ModelInput.Load(path), options, requireExact: false).Print(asJson: false);

    /// <summary>The command line's options take the place of the file's.</summary>
    private int Run(ParseResult commandLine, string path)
    {
        string? filePath = commandLine.GetValue(file);
        RequirementsFile? stated = filePath is null ? null : new(filePath, settings);
        GivenOption[] own = [.. GivenOption.Of(commandLine, place: "").Where(given => given.Option != file)];
        GivenOption[] all = [.. (stated?.Options ?? []).Where(given => !own.Any(given.SetsSameAs)), .. own];
        try
        {
            return Run(path, filePath, all, stated?.Requirements ?? []);
        }
        catch (UsageException error) when (Blamed(all, error) is [{ Place: not "" } given])
        {
            throw new UsageException($"{given.Place}: {error.Message}");
        }
    }

    /// <summary>The uses of the option that a complaint begins with.</summary>
    private static GivenOption[] Blamed(GivenOption[] all, UsageException error) =>
        Array.FindAll(all, given => error.Message.StartsWith($"{given.Option.Name}:", StringComparison.Ordinal));

    private int Run(string path, string? filePath, GivenOption[] given, List<Requirement> stated)
    {
        ParseResult parsed = GivenOption.Parse(settings, given.SelectMany(one => one.Words), place: "");
        VerifyOptions options = VerifyOptions.Default
            .If(parsed.Whole(samples, 1, 10_000_000), (others, n) => others.WithSamples(n))
            .If(parsed.Whole(seed, 0), (others, n) => others.WithSeed(n))
            .If(parsed.Whole(count, 1, 1_000_000), (others, n) => others.WithRuns(n));
        IEnumerable<string?> named = given.Where(one => one.NamesFile && one.Option != junit).Select(one => one.Value);
        string?[] inputs = [path, filePath, .. named];
        Output.Check(null, inputs);
        Output.Check(parsed.GetValue(junit), inputs);
        if (parsed.GetValue(junit) == "-")
        {
            throw new UsageException($"{junit.Name}: standard output has the report, so name a file");
        }

        RunFamily family = new(ModelInput.Load(path), path, given);
        bool asksForRuns = filePath is not null || family.IsAskedFor || parsed.GetValue(count) is not null;
        RequirementReport? requirements = parsed.GetValue(table) is { } recorded
            ? Recorded(parsed, stated, family, recorded)
            : Simulated(parsed, stated, family, options, asksForRuns);
        VerifyReport laws = VerifyReport.Of(family.Middle.Placed(), options, parsed.GetValue(exact));
        VerifyReport report = laws with { Requirements = requirements };
        if (parsed.GetValue(junit) is { } results)
        {
            report.WriteJUnit(results);
        }

        return report.Print(parsed.GetValue(json));
    }

    private Requirement[] Required(ParseResult parsed, List<Requirement> stated, IEnumerable<string> columns) =>
        [.. stated, .. (parsed.GetValue(require) ?? []).Select(text => Requirement.Parse(text, columns))];

    /// <summary>Null if nothing speaks of runs. If something does and there is no formula, runs must arrive.</summary>
    private RequirementReport? Simulated(
        ParseResult parsed, List<Requirement> stated, RunFamily family, VerifyOptions options, bool asksForRuns)
    {
        Runs runs = family.Middle;
        Requirement[] all = [.. Required(parsed, stated, runs.ColumnNames).Select(one => one.Fitted(runs))];
        if (all.Length == 0 && !asksForRuns)
        {
            return null;
        }

        runs.SayNotes();
        return RequirementReport.Simulated(all.Length > 0 ? all : [Requirement.Arrival], family, options);
    }

    private RequirementReport Recorded(ParseResult parsed, List<Requirement> stated, RunFamily family, string path)
    {
        string name = path == "-" ? "standard input" : path;
        RecordedRuns runs = RecordedRuns.Read(name, () => StateInput.Open(path), family.Middle.Specification).OrExit();
        Requirement[] all = Required(parsed, stated, runs.Names);
        Notices.Say(runs.Notes);
        return all.Length > 0
            ? RequirementReport.Recorded(all, runs, name, family.Goal())
            : throw new UsageException($"{table.Name} needs a formula, from {require.Name} or {file.Name}");
    }
}
