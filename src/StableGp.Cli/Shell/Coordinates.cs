using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Some coordinates of a setpoint as columns of a table, and their velocities if the run has a rate.</summary>
internal sealed record Coordinates(
    IReadOnlyList<string> Names,
    IReadOnlyList<string> VelocityNames,
    Func<Setpoint, State> Values,
    Func<CsvTable, Setpoint, CsvTable> AddVelocities)
{
    /// <summary>
    /// Those of the model as it was fitted, and those that an arm adds: its joints to a hand, or its hand to joints.
    /// </summary>
    public static (Coordinates Own, Coordinates Added) Of(RunSpecification run)
    {
        TrainingSet data = run.Model.Data;
        int[] axes = run.Rate is null ? [] : Columns.VelocityAxes(data);
        Coordinates state = new(
            data.Columns,
            run.Rate is null ? [] : [.. Columns.Velocities(data)],
            setpoint => setpoint.Position,
            (table, setpoint) => table.Add(setpoint.Velocity, axes));
        Coordinates joints = new(
            run.JointColumns,
            [.. run.JointColumns.Select(name => $"velocity_{name}")],
            setpoint => setpoint.Joints,
            (table, setpoint) => table.Add(setpoint.JointVelocities));
        return run.IsOfJoints() ? (joints, state) : (state, joints);
    }
}
