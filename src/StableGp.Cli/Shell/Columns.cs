using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The columns that several tables share, each with the way to write it.</summary>
internal static class Columns
{
    /// <summary>Progress and the carried columns, if the model has them.</summary>
    public static IEnumerable<string> Task(TrainingSet data) =>
        data.HasProgress ? ["progress", .. data.CarriedColumns] : [];

    public static CsvTable AddTask(this CsvTable table, TrainingSet data, double progress, State? carried) =>
        data.HasProgress ? table.Add(progress).If(carried, (row, values) => row.Add(values)) : table;

    /// <summary>A velocity for each plain column, and then three for each orientation.</summary>
    public static IEnumerable<string> Velocities(TrainingSet data) => ToolRuns.Velocities(data).Select(one => one.Name);

    /// <summary>The places of those in a setpoint's velocity.</summary>
    public static int[] VelocityAxes(TrainingSet data) => [.. ToolRuns.Velocities(data).Select(one => one.Axis)];

    /// <summary>The axes that belong to no orientation.</summary>
    public static IEnumerable<int> Flat(TrainingSet data) =>
        Enumerable.Range(0, data.Dimension).Except(data.Orientations.SelectMany(q => q));

    public static CsvTable Add(this CsvTable table, State state, int[] axes) =>
        axes.Aggregate(table, (row, axis) => row.Add(state[axis]));

    /// <summary>Adds a state without the progress that it may end with.</summary>
    public static CsvTable Add(this CsvTable table, State state, TrainingSet data) =>
        table.Add(state.Dimension == data.Dimension ? state : State.From(state.Take(data.Dimension)));

    /// <summary>The state followed by its progress, if the model has one.</summary>
    public static State At(this State state, double progress, TrainingSet data) =>
        data.HasProgress ? State.From(state.Take(data.Dimension).Append(progress)) : state;

    /// <summary>The columns of a start and of a measurement: an arm's joints, or else the model's state.</summary>
    public static ValueList<string> Measured(this RunSpecification run) =>
        run.Arm is null ? run.Model.Data.Columns : run.JointColumns;

    /// <summary>The starts that an option gives. With an arm, a wrong count is likely a pose of the hand.</summary>
    public static State[] Starts(this ParseResult parsed, Option<string[]> option, RunSpecification run)
    {
        ValueList<string> names = run.Measured();
        string? misfit = parsed.GetValue(option)?.FirstOrDefault(text => text.Split(',').Length != names.Count);
        return run.Arm is not null && misfit is not null
            ? throw Flags.Complaint(option, $"a value for each joint of the arm ({string.Join(", ", names)})", misfit)
            : [.. parsed.States(option, names.Count).Select(run.WarnedOfPose)];
    }

    /// <summary>
    /// A start, with a warning if it was given for an arm and looks like a pose of the hand. Seven joints and a pose
    /// have as many numbers, but joint values hardly ever hold a unit quaternion.
    /// </summary>
    public static State WarnedOfPose(this RunSpecification run, State start)
    {
        const double Rounding = 2e-3;
        TrainingSet data = run.Model.Data;
        bool IsUnit(IEnumerable<int> axes) => Math.Abs(axes.Sum(axis => start[axis] * start[axis]) - 1) < Rounding;
        if (run.Arm is not null && start.Dimension == data.Dimension && data.Orientations.Any(IsUnit))
        {
            Notices.Say($"warning: the start {TextTable.Brief(start)} looks like a pose of the hand, but with --robot "
                + $"it is taken for the joints {string.Join(", ", run.JointColumns)}");
        }

        return start;
    }

    /// <summary>Why a row of a table cannot be measured in a run, or null. A joint may be measured anywhere.</summary>
    public static string? Fault(this RunSpecification run, State state) =>
        run.Arm is null ? run.Model.Fault(state) : null;

    /// <summary>Why a row of a table is no state of the model, or null.</summary>
    public static string? Fault(this StableModel model, State state) =>
        model.Validate(state) is { IsSuccess: false } refused ? refused.Problem.Cause : null;
}
