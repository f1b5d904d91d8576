namespace StableGp;

/// <summary>Moves a pose to another, and the motion round it along, as if it were fixed to the hand.</summary>
/// <param name="Space">What the coordinates are.</param>
/// <param name="Pivot">The demonstrated pose.</param>
/// <param name="Shift">The difference by which that pose moves.</param>
/// <param name="Turn">The rotation vector by which the positions round it turn; in the plane, about z.</param>
internal sealed record RigidMove(Space Space, State Pivot, State Shift, State Turn)
{
    /// <summary>A move that shifts every state alike.</summary>
    public static RigidMove By(Space space, State shift) => new(space, shift, shift, State.Zero(3));

    /// <summary>Whether a turn about z means anything: for one hand in the plane or in space.</summary>
    public static bool CanTurn(Space space) => space.Position.Count is 2 or 3 && space.Orientations.Count <= 1;

    /// <summary>The pose that a place stands for: a position alone takes the present pose, turned about z.</summary>
    public static State PoseOf(Space space, KeyPlace place, State present)
    {
        double radians = double.DegreesToRadians(place.Degrees);
        State turn = Space.Changed(State.Zero(space.Dimension), difference =>
        {
            if (space.Orientations is [var hand])
            {
                difference[hand.Z] = radians;
            }
            else if (HeadingOf(space) is { } heading)
            {
                difference[heading.Axis] = radians * heading.Period / Math.Tau;
            }
        });
        return space.Aligned(space.Moved(space.Completed(place.Place, present)!, 1, turn), present);
    }

    /// <summary>The move of a demonstrated pose to another.</summary>
    /// <param name="space">What the coordinates are.</param>
    /// <param name="pose">Where the pose goes.</param>
    /// <param name="degrees">The turn about z, for a state that has no orientation to show it.</param>
    /// <param name="shown">Where the pose was demonstrated.</param>
    /// <param name="present">Where a moved goal has put the pose.</param>
    public static RigidMove To(Space space, State pose, double degrees, State shown, State present)
    {
        State change = space.Difference(pose, present), turn = State.Of(0, 0, double.DegreesToRadians(degrees));
        if (space.Orientations is [var hand] && CanTurn(space))
        {
            bool isInSpace = space.Position.Count == 3;
            turn = State.Of(isInSpace ? change[hand.X] : 0, isInSpace ? change[hand.Y] : 0, change[hand.Z]);
        }
        else if (HeadingOf(space) is { } heading)
        {
            turn = State.Of(0, 0, change[heading.Axis] * Math.Tau / heading.Period);
        }

        return new(space, shown, space.Difference(pose, shown), turn);
    }

    /// <summary>The difference by which the move shifts a state.</summary>
    public State At(State state)
    {
        double angle = Turn.Norm;
        if (angle == 0)
        {
            return Shift;
        }

        // Rodrigues: R v − v = sin θ (k × v) + (1 − cos θ) k × (k × v).
        State axis = Turn / angle, offset = State.From(Enumerable.Range(0, 3)
            .Select(i => i < Space.Position.Count ? state[Space.Position[i]] - Pivot[Space.Position[i]] : 0));
        State across = Cross(axis, offset);
        State swing = (Math.Sin(angle) * across) + ((1 - Math.Cos(angle)) * Cross(axis, across));
        return Space.Changed(Shift, shift =>
        {
            for (int i = 0; i < Space.Position.Count; i++)
            {
                shift[Space.Position[i]] += swing[i];
            }
        });
    }

    /// <summary>The heading of a motion in the plane; null unless it has exactly one angle.</summary>
    private static Angle? HeadingOf(Space space) =>
        space is { Position.Count: 2, Orientations: [], Angles: [var heading] } ? heading : null;

    private static State Cross(State a, State b) =>
        State.Of((a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]), (a[0] * b[1]) - (a[1] * b[0]));
}
