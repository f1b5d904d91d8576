using System.CommandLine;
using StableGp.Cli;
using StableGp.IO;

namespace StableGp.Native;

/// <summary>A model as it was loaded, and the options that it was opened with.</summary>
internal sealed record Setup(StableModel Model, Placement Placement, double? Rate, MotionLimits Limits)
{
    /// <summary>The tool's own flags parse the options, so both take the same words and refuse the same.</summary>
    public static Setup Read(string path, string options)
    {
        (LimitFlags limitFlags, PlacementFlags placementFlags, Command command) = (new(""), new(), new("follow"));
        limitFlags.AddTo(command);
        placementFlags.AddTo(command);
        string[] words = options.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        ParseResult parsed = command.Parse(words, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            throw new UsageException(
                parsed.UnmatchedTokens is [var word, ..] ? $"unknown option '{word}'" : parsed.Errors[0].Message);
        }

        (double? rate, MotionLimits limits) = (limitFlags.Rate(parsed), limitFlags.Of(parsed));
        if (rate is null && limits != MotionLimits.None)
        {
            throw LimitFlags.NeedRate();
        }

        Outcome<StableModel> loaded = path.Length > 0 ? ModelFile.Load(path) : new Problem("", "the path is empty");
        return loaded.IsSuccess
            ? new(loaded.Value, placementFlags.Of(parsed, loaded.Value), rate, limits)
            : throw new RefusalException(Code.BadFile, loaded.Problem.ForTool());
    }

    /// <summary>The placed model, after every check that does not depend on the start.</summary>
    public StableModel Placed()
    {
        StableModel placed = Model.Place(Placement).OrExit();
        if (Rate is double rate)
        {
            // Whether a bent motion stays inside the bounds depends on its start.
            MotionLimits known = PlacementFlags.Bends(Placement) ? Limits.WithBounds([], []) : Limits;
            Controller.Create(placed, rate, known).OrExit();
        }

        return placed;
    }
}
