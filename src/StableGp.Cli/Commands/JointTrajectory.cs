using System.Text;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>
/// Writes a run as a trajectory_msgs/JointTrajectory in YAML, as ros2_control takes it: all joints by name, in radians
/// and metres; times that rise, the first above 0; and a last velocity of exactly 0.
/// </summary>
internal static class JointTrajectory
{
    private const long Nanoseconds = 1_000_000_000;

    public static int Run(Runs runs, State[] starts, string? output)
    {
        RunSpecification run = runs.Specification;
        if (run.Arm is null)
        {
            throw new UsageException("--joint-trajectory needs --robot");
        }

        if (starts.Length > 1)
        {
            throw new UsageException($"--joint-trajectory holds one run, but there are {starts.Length} starts");
        }

        if (runs.Rate > 1e6)
        {
            throw new UsageException("--joint-trajectory counts in nanoseconds, so give a --rate of at most 1e6");
        }

        // A trajectory that stops short would end with the arm in motion, so none is written.
        State start = starts.Length > 0 ? starts[0] : runs.Starts()[0];
        Moment[] moments = [.. runs.Moments(start, 0)];
        runs.SayNotes();
        if (!moments[^1].Setpoint.IsDone)
        {
            string reason = moments[^1].ReasonForTool() is [_, ..] given ? given : "see --max-steps";
            Notices.Say($"the run did not reach the goal, so no trajectory is written ({reason})");
            return Exit.CheckFailed;
        }

        Output.Write(output, stream => Write(stream, run, [.. moments.Select(moment => moment.Setpoint)]));
        Notices.Say($"the trajectory takes {moments[^1].Time:0.0##} s, and the arm must begin at "
            + TextTable.Brief(moments[0].Joints));
        Notices.Say([.. Switches(run.Model.Data, moments)]);
        return Exit.Done;
    }

    /// <summary>A gripper has a controller of its own, so the user must send these.</summary>
    private static IEnumerable<string> Switches(TrainingSet data, Moment[] moments) =>
        from column in data.CarriedColumns.Index()
        let values = moments.Select(moment => moment.Setpoint.Carried[column.Index]).ToArray()
        let middle = (values.Min() + values.Max()) / 2
        let times = Enumerable.Range(1, values.Length - 1)
            .Where(i => values[i - 1] < middle != values[i] < middle)
            .Select(i => $"{(values[i] < middle ? "falls" : "rises")} at {moments[i].Time:0.0##} s")
        select $"{column.Item} is not in the trajectory{string.Concat(times.Take(10).Select(time => $"; it {time}"))}";

    /// <summary>
    /// The start itself is left out, since a controller begins from where the arm is. It joins the points by quintic
    /// curves, so each has the velocity and the acceleration of the parabola through it and its neighbours.
    /// </summary>
    private static void Write(Stream stream, RunSpecification run, Setpoint[] setpoints)
    {
        (Joint[] joints, double rate) = (run.Joints(), run.Rate!.Value);
        State At(int i) => State.From(joints.Zip(
            setpoints[Math.Min(i, setpoints.Length - 1)].Joints, (joint, x) => joint.FromUser(x, run.JointUnit())));

        using StreamWriter yaml = new(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        yaml.WriteLine($"joint_names: [{string.Join(", ", joints.Select(joint => Quoted(joint.Name)))}]");
        yaml.WriteLine("points:");
        int last = Math.Max(1, setpoints.Length - 1);
        for (int i = 1; i <= last; i++)
        {
            (State before, State now, State after) = (At(i == last ? i : i - 1), At(i), At(i + 1));
            long time = (long)Math.Round(i / rate * Nanoseconds);
            yaml.WriteLine($"- positions: {List(now)}");
            yaml.WriteLine($"  velocities: {List((after - before) * (rate / 2))}");
            yaml.WriteLine($"  accelerations: {List((after - now - (now - before)) * (rate * rate))}");
            yaml.WriteLine($"  time_from_start: {{sec: {time / Nanoseconds}, nanosec: {time % Nanoseconds}}}");
        }
    }

    /// <summary>A JSON string is a YAML string too.</summary>
    private static string Quoted(string name) =>
        $"\"{JsonEncodedText.Encode(name, System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string List(State numbers) => $"[{string.Join(", ", numbers.Select(Float))}]";

    /// <summary>YAML 1.1, which ROS reads, takes a number for a float only if it has a decimal point.</summary>
    private static string Float(double number)
    {
        string[] parts = $"{number + 0.0}".Split('E');
        string digits = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0] : $"{parts[0]}.0";
        return parts is [_, var exponent] ? $"{digits}e{exponent}" : digits;
    }
}
