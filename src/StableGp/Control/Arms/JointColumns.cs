namespace StableGp;

/// <summary>How the user writes joint values: in which order, under which names, and in which unit.</summary>
/// <param name="Names">The name of each column.</param>
/// <param name="Joints">For each column, its joint's place in the chain.</param>
/// <param name="Units">For each column, how many of its units make a radian or a metre.</param>
internal sealed record JointColumns(ValueList<string> Names, ValueList<int> Joints, State Units)
{
    /// <summary>The columns of a model of the hand: the URDF's joints, from the root outwards.</summary>
    public static JointColumns Of(Arm arm, AngleUnit unit) =>
        Of(arm, unit, arm.Joints.Select(joint => joint.Name), Enumerable.Range(0, arm.Joints.Count));

    /// <summary>Whether any of a model's columns is named after a joint.</summary>
    public static bool NameAny(Arm arm, IEnumerable<string> columns) => columns.Any(name => Named(arm, name) >= 0);

    /// <summary>The columns of a model of joints, which must be the arm's joints and nothing else.</summary>
    public static Outcome<JointColumns> Match(Arm arm, AngleUnit unit, ValueList<string> columns)
    {
        int[] joints = [.. columns.Select(name => Named(arm, name))];
        foreach ((int index, Joint joint) in arm.Joints.Index())
        {
            string[] own = [.. columns.Where((_, column) => joints[column] == index)];
            if (own.Length != 1)
            {
                string found = own.Length == 0 ? "no column" : $"several columns, {string.Join(" and ", own)},";
                return new Problem("", Message.Of($"the model has {found} for the joint {joint.Name}; fit it with "
                    + $"{Option.Columns} and one column for each joint, or give another {Option.Tip}"));
            }
        }

        return Array.IndexOf(joints, -1) is >= 0 and int stray
            ? new Problem("", Message.Of($"the model's column {columns[stray]} is no joint between {arm.Root} and "
                + $"{arm.Tip}; fit it with {Option.Carry} if that is a gripper, or leave it out with {Option.Columns}"))
            : Of(arm, unit, columns, joints);
    }

    public void ToChain(ReadOnlySpan<double> written, Span<double> values)
    {
        for (int column = 0; column < Joints.Count; column++)
        {
            values[Joints[column]] = written[column] / Units[column];
        }
    }

    public void ToUser(ReadOnlySpan<double> values, Span<double> written)
    {
        for (int column = 0; column < Joints.Count; column++)
        {
            written[column] = values[Joints[column]] * Units[column];
        }
    }

    /// <summary>
    /// Converts the user's joint values to the chain's order and units. A progress after them is kept.
    /// </summary>
    public State ToChain(State written) => Space.Changed(written, values => ToChain(written.Span, values));

    public State ToUser(State values) => Space.Changed(values, written => ToUser(values.Span, written));

    private static JointColumns Of(Arm arm, AngleUnit unit, IEnumerable<string> names, IEnumerable<int> joints) =>
        new(new(names), new(joints), State.From(joints.Select(joint => arm.Joints[joint].UserUnits(unit))));

    /// <summary>
    /// The index of the joint whose name a column holds as a whole word, as in elbow.pos or position[elbow]. Of several
    /// names the longest counts, and with none the index is −1.
    /// </summary>
    private static int Named(Arm arm, string column) => arm.Joints.Index()
        .Where(joint => HasWord(column, joint.Item.Name))
        .OrderByDescending(joint => joint.Item.Name.Length)
        .Select(joint => joint.Index)
        .FirstOrDefault(-1);

    private static bool HasWord(string text, string word) => Enumerable.Range(0, text.Length).Any(start =>
        text.AsSpan(start).StartsWith(word, StringComparison.OrdinalIgnoreCase)
        && !char.IsLetterOrDigit(text.ElementAtOrDefault(start - 1))
        && !char.IsLetterOrDigit(text.ElementAtOrDefault(start + word.Length)));
}
