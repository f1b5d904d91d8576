namespace StableGp.IO;

/// <summary>
/// Gives a measured gripper the values of its command. The fingers stop on an object, so a replay of what was measured
/// would touch the object and not squeeze it.
/// </summary>
internal static class GripperCommands
{
    private static readonly string[] MeasuredWords =
        ["observation", "observations", "obs", "state", "actual", "measured", "meas"];

    /// <summary>A command must be there in this share of the rows that have the measurement.</summary>
    private const double LeastLogged = 0.9;

    /// <summary>A command rises and falls with its measurement by at least this correlation.</summary>
    private const double LeastCorrelation = 0.5;

    /// <summary>On one scale, the two agree at the open end to this share of the measured range.</summary>
    private const double SameEnd = 0.25;

    /// <summary>
    /// An end near zero agrees on any scale, so there the command's range may be only so many times as wide.
    /// </summary>
    private const double WidestFromZero = 2;

    public static void Take(ColumnPlan plan, Source source)
    {
        if (!source.Options.KeepsPose || source.Options.Carried.Contains(ColumnChoice.None))
        {
            return;
        }

        foreach ((Column measured, Column command) in Pairs(plan, source))
        {
            (double[] given, double[] reached) = Samples(plan, command, measured);
            bool isLogged = reached.Length > LeastLogged * plan.Rows.Count(row => double.IsFinite(measured[row]));
            if (!isLogged || reached.Min() == reached.Max() || given.Min() == given.Max())
            {
                continue;
            }

            if (!AreOnOneScale(given, reached))
            {
                string Range(double[] values) => FormattableString.Invariant($"{values.Min():G4} to {values.Max():G4}");
                source.Note(Message.Of(
                    $"warning: the command {command.Label} ({Range(given)}) has another scale than {measured.Label} "
                    + $"({Range(reached)}), so the measurement is carried, which stops on an object and does not "
                    + $"squeeze it; {Option.Gripper} {plan.WordFor(command)} carries the command too"));
                continue;
            }

            measured.Channel =
                measured.Channel with { At = command.Channel.At, Text = command.Channel.Text, Exact = null };
            command.Settle(new(Role.Command, Basis.Name, $"the command of {measured.Label}, carried under that name"));
            source.Note(Message.Of($"{measured.Label} has the values of its command, {command.Label}, so that it "
                + $"squeezes; {Option.Carry} {plan.WordFor(measured)} keeps the measurement"));
        }
    }

    /// <summary>
    /// Each gripper with the unused command of the same name, or with the only gripper's command that there is. A
    /// column that the options carry by name stays as it is.
    /// </summary>
    private static List<(Column Measured, Column Command)> Pairs(ColumnPlan plan, Source source)
    {
        string[] names = [.. plan.All.Select(column => column.Name.Text)];
        Column[] given = [.. source.Options.Gripper.SelectMany(plan.Matches)];
        Column[] grippers = [.. plan.State.Intersect(plan.All)
            .Where(column => given.Contains(column) || Grippers.IsNamed(column.Name.Text, names))
            .Where(column => !Vocabulary.IsCommand(column.Name))
            .Except(source.Options.Carried.SelectMany(plan.Matches).Except(given))];
        if (grippers.Length == 0 || grippers.Length == plan.State.Count)
        {
            return [];
        }

        Column[] commands = [.. plan.With(Role.Unused).Where(column => Vocabulary.IsCommand(column.Name))];
        Column[] ofGrippers = Array.FindAll(commands, column =>
            Grippers.IsNamed(column.Name.Text, names) && !Vocabulary.IsSensor(column.Name)
            && !Vocabulary.IsDerivative(column.Name, []));
        Column? CommandOf(Column gripper) => Array.Find(commands, command => Subject(command) == Subject(gripper))
            ?? (ofGrippers is [Column only] && gripper == grippers[0] ? only : null);
        return [.. grippers.Where(gripper => CommandOf(gripper) is not null)
            .Select(gripper => (gripper, CommandOf(gripper)!))];
    }

    /// <summary>A name without the words that say whether it was commanded or measured.</summary>
    private static string Subject(Column column) =>
        string.Concat(column.Name.Words.Where(word =>
            !Vocabulary.CommandWords.Contains(word) && !MeasuredWords.Contains(word)));

    /// <summary>The values of both columns in the rows that have both.</summary>
    private static (double[] First, double[] Second) Samples(ColumnPlan plan, Column first, Column second)
    {
        int[] rows = Array.FindAll(plan.Rows, row => double.IsFinite(first[row] + second[row]));
        return (Array.ConvertAll(rows, row => first[row]), Array.ConvertAll(rows, row => second[row]));
    }

    private static bool AreOnOneScale(double[] command, double[] measured)
    {
        static State Centred(double[] values)
        {
            double mean = values.Average();
            return State.From(values.Select(value => value - mean));
        }

        (State given, State reached) = (Centred(command), Centred(measured));
        double range = measured.Max() - measured.Min(), ratio = (command.Max() - command.Min()) / range;
        bool Agree(double commanded, double end) =>
            Math.Abs(commanded - end) <= SameEnd * range && (ratio <= WidestFromZero || Math.Abs(end) >= range / 2);
        return given.Dot(reached) > LeastCorrelation * given.Norm * reached.Norm
            && ratio >= 1 - (2 * SameEnd)
            && (Agree(command.Min(), measured.Min()) || Agree(command.Max(), measured.Max()));
    }
}
