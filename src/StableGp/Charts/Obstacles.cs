namespace StableGp;

/// <summary>A ball in the position coordinates.</summary>
/// <param name="Centre">Its centre.</param>
/// <param name="Radius">Its radius.</param>
/// <param name="Reach">The distance from the centre beyond which the motion is left as it is.</param>
internal sealed record Ball(State Centre, double Radius, double Reach)
{
    /// <summary>Paths keep this share of the radius clear, which leaves a controller room to round corners.</summary>
    public const double Clearance = 0.1;

    public double Shell => (1 + Clearance) * Radius;

    // The distance ρ in the model's world becomes shell + aρ + bρ², which meets ρ at the reach; smoothly, given room.
    private double A => Math.Max(1 - (2 * Shell / Reach), (1 - (Shell / Reach)) / 3);

    private double B => (1 - (Shell / Reach) - A) / Reach;

    public double Expanded(double distance) => Shell + (distance * (A + (B * distance)));

    /// <summary>The inverse. A state in the ball keeps only its direction from the centre.</summary>
    public double Shrunk(double distance)
    {
        double beyond = Math.Max(distance - Shell, 1e-13 * Radius);
        return 2 * beyond / (A + Math.Sqrt((A * A) + (4 * B * beyond)));
    }
}

/// <summary>
/// Blows a point of the model's world up into each ball. No state is then inside one, and V gains no local minimum.
/// The balls' reaches do not overlap.
/// </summary>
internal sealed record Obstacles(Space Space, ValueList<Ball> Balls) : Stage
{
    /// <summary>A way round a ball turns by this angle from point to point: 20°.</summary>
    private const double Arc = Math.PI / 9;

    public override void Inward(Span<double> state) => Map(state, static (ball, distance) => ball.Shrunk(distance));

    public override void Outward(Span<double> point) => Map(point, static (ball, distance) => ball.Expanded(distance));

    /// <summary>Moves a state that is in a ball to just outside it, as a solid one would.</summary>
    public void Expel(Span<double> state) => Map(state, static (ball, distance) => Math.Max(distance, ball.Shell));

    /// <summary>The distance of a state from a ball's centre. Writes the way from that centre.</summary>
    public double Offset(Ball ball, ReadOnlySpan<double> state, Span<double> offset)
    {
        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = state[Space.Position[i]] - ball.Centre[i];
        }

        return Vec.Norm(offset);
    }

    public double Distance(Ball ball, ReadOnlySpan<double> state) =>
        Offset(ball, state, stackalloc double[Space.Position.Count]);

    /// <summary>
    /// The first ball that the straight way between two states enters, each taken as so many times its radius.
    /// Moving away from a ball never counts.
    /// </summary>
    public Ball? FirstHit(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double size)
    {
        Span<double> offset = stackalloc double[Space.Position.Count], way = stackalloc double[offset.Length];
        (Ball? Ball, double Share) first = (null, double.PositiveInfinity);
        foreach (Ball ball in Balls.Span)
        {
            Offset(ball, from, offset);
            Offset(ball, to, way);
            Vec.AddScaled(way, -1, offset);
            double share = Math.Min(1, -Vec.Dot(offset, way) / Vec.Dot(way, way));
            if (share > 0 && share < first.Share)
            {
                Vec.AddScaled(offset, share, way);
                first = Vec.Norm(offset) < size * ball.Radius ? (ball, share) : first;
            }
        }

        return first.Ball;
    }

    /// <summary>
    /// Pulls a target back to the next point of the shortest way round the balls. Steps on opposite sides of a ball
    /// are outside it, but the line between them is not. Returns the share of the whole way that this point is.
    /// </summary>
    public double Detour(ReadOnlySpan<double> from, Span<double> to)
    {
        Span<double> next = stackalloc double[to.Length], difference = stackalloc double[to.Length];
        to.CopyTo(next);
        double size = 0.999 * (1 + Ball.Clearance) * Math.Cos(Arc / 2), before = 0, after = 0;
        for (int i = 0; i < Balls.Count && FirstHit(from, next, size) is { } ball; i++)
        {
            Round(ball, from, next);
        }

        foreach (int axis in Space.Position.Span)
        {
            before += (next[axis] - from[axis]) * (next[axis] - from[axis]);
            after += (to[axis] - next[axis]) * (to[axis] - next[axis]);
        }

        if (after == 0)
        {
            return 1;
        }

        // Orientation and progress keep pace with the position.
        double share = Math.Sqrt(before) / (Math.Sqrt(before) + Math.Sqrt(after));
        Space.Difference(to, from, difference);
        from.CopyTo(to);
        Space.Move(to, share, difference);
        foreach (int axis in Space.Position.Span)
        {
            to[axis] = next[axis];
        }

        return share;
    }

    /// <summary>Replaces the target by the point where a tangent touches the shell, or by one further round.</summary>
    private void Round(Ball ball, ReadOnlySpan<double> from, Span<double> to)
    {
        Span<double> up = stackalloc double[Space.Position.Count], side = stackalloc double[up.Length];
        double distance = Direction(ball, from, up);
        Direction(ball, to, side);
        double cosine = Vec.Dot(up, side), whole = Math.Acos(Math.Clamp(cosine, -1, 1));
        if (whole <= 1.001 * Arc)
        {
            return;
        }

        Vec.AddScaled(side, -cosine, up);
        if (Vec.Norm(side) < 1e-6)
        {
            // A hit on the very centre has no nearer side: go along the last of the axes that lie most across the way.
            int across = 0;
            for (int i = 1; i < up.Length; i++)
            {
                across = Math.Abs(up[i]) <= Math.Abs(up[across]) + 1e-6 ? i : across;
            }

            side.Clear();
            side[across] = 1;
            Vec.AddScaled(side, -up[across], up);
        }

        double angle = Math.Min(whole, Math.Max(Arc, Math.Acos(Math.Min(1, ball.Shell / distance))));
        Vec.Scale(side, Math.Sin(angle) / Vec.Norm(side));
        Vec.AddScaled(side, Math.Cos(angle), up);
        Place(ball, ball.Shell, side, to);
    }

    private void Map(Span<double> state, Func<Ball, double, double> change)
    {
        Span<double> direction = stackalloc double[Space.Position.Count];
        foreach (Ball ball in Balls.Span)
        {
            double distance = Direction(ball, state, direction);
            if (distance < ball.Reach)
            {
                Place(ball, change(ball, distance), direction, state);
                return;
            }
        }
    }

    /// <summary>
    /// The same as <see cref="Offset"/> with a unit vector. The centre itself lies along the last axis.
    /// </summary>
    private double Direction(Ball ball, ReadOnlySpan<double> state, Span<double> direction)
    {
        double distance = Offset(ball, state, direction);
        Vec.Scale(direction, distance > 0 ? 1 / distance : 0);
        direction[^1] += distance > 0 ? 0 : 1;
        return distance;
    }

    private void Place(Ball ball, double distance, ReadOnlySpan<double> direction, Span<double> state)
    {
        for (int i = 0; i < direction.Length; i++)
        {
            state[Space.Position[i]] = ball.Centre[i] + (distance * direction[i]);
        }
    }
}
