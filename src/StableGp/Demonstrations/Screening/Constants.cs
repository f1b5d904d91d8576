namespace StableGp;

/// <summary>
/// Finds columns that describe a demonstration and not its motion, such as where the object lay. A model would drive
/// them to their mean.
/// </summary>
internal static class Constants
{
    /// <param name="screened">The recording with its state's columns first.</param>
    /// <param name="space">What those are.</param>
    /// <param name="asRead">The same recording as it was read.</param>
    public static IEnumerable<Message> Warnings(Recording screened, Space space, Recording asRead)
    {
        Box[] boxes = [.. screened.Demonstrations.Select(demo => Box.Around(demo.States))];
        bool IsLabel(int axis) => boxes.All(box => box.Low[axis] == box.High[axis])
            && boxes.Any(box => box.Low[axis] != boxes[0].Low[axis]);
        string[] labels = [.. space.Flat.Where(IsLabel).Select(axis => screened.Columns[axis])];
        if (labels.Length == 0 || labels.Length == space.Dimension)
        {
            yield break;
        }

        IEnumerable<string> others = Enumerable.Range(0, asRead.Columns.Count)
            .Where(column => !labels.Contains(asRead.Columns[column]))
            .SelectMany(column => asRead.InFile(column).Words).Distinct();
        (string verb, string them) = labels.Length == 1 ? ("is", "it") : ("are", "them");
        yield return Message.Of(
            $"warning: {string.Join(", ", labels)} {verb} constant in each demonstration but not the same in all, and "
            + $"would be driven to a goal; leave {them} out with {Option.Columns} {string.Join(',', others)}");
    }
}
