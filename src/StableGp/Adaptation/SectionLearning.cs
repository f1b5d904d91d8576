namespace StableGp;

/// <summary>
/// Learns from the other demonstrations how a section depends on where its two anchors are. The section is bent onto
/// each other demonstration's anchors, and a Gaussian process predicts what that misses of the other's path.
/// </summary>
internal static class SectionLearning
{
    /// <summary>At most this many demonstrations are used: those with the nearest anchors.</summary>
    private const int MostDemonstrations = 30;

    /// <summary>
    /// A demonstration that is anywhere this many diagonals from the bent section takes another route.
    /// </summary>
    private const double OtherRoute = 0.25;

    /// <summary>What is learned fades in and out over this share of the part that can be stretched.</summary>
    private const double Fade = 0.15;

    /// <summary>The shift of each row of a section.</summary>
    /// <param name="data">The training set.</param>
    /// <param name="section">The section, with the moves that the run needs.</param>
    /// <param name="others">Other demonstrations with the same anchors.</param>
    public static State[] Shifts(TrainingSet data, Section section, IEnumerable<KeyPath> others)
    {
        (Space space, int[] rows, State[] prior) = (data.Space, section.Rows, section.Shifts());
        State[] shown = [.. rows.Select(row => section.Path.States[row])];
        State wanted = Places(data, section);
        Neighbour[] neighbours = [.. others
            .Select(other => (Path: other, Onto: Onto(section, other)))
            .OrderBy(other => Places(data, other.Onto).DistanceTo(wanted)).Take(MostDemonstrations)
            .Select(other => Neighbour.Of(data, other.Onto, other.Path))
            .Where(other => other.Residuals.All(miss => data.Chart.Measure(miss.Span) < OtherRoute * data.Diagonal))];
        if (neighbours.Length == 0)
        {
            return prior;
        }

        double[] weights = Kriging.Weights(
            [.. neighbours.Select(other => other.Places)],
            [.. neighbours.Select(other => State.From(other.Residuals.SelectMany(miss => InDiagonals(data, miss))))],
            wanted);

        // The prediction may not leave the box round what was shown and what the anchors need, as through a table.
        Box box = Box.Around([Moved(space, shown, prior), .. neighbours.Select(other => other.States)]);
        State Predicted(State shift, int i)
        {
            State sum =
                neighbours.Zip(weights).Aggregate(shift, (x, other) => x.Plus(other.First.Residuals[i], other.Second));
            return State.From(sum.Select((x, axis) => space.Position.Contains(axis)
                ? Math.Clamp(x, box.Low[axis] - shown[i][axis], box.High[axis] - shown[i][axis])
                : x));
        }

        return [.. prior.Select(Predicted)];
    }

    /// <summary>The same section with its anchors moved onto those of another demonstration.</summary>
    private static Section Onto(Section section, KeyPath other)
    {
        RigidMove MoveOf(int anchor)
        {
            State own = section.Path.States[section.Path.Anchors[anchor].Row];
            State theirs = section.Space.Aligned(other.States[other.Anchors[anchor].Row], own);
            return anchor == 0
                ? RigidMove.By(section.Space, section.Space.Difference(theirs, own))
                : RigidMove.To(section.Space, theirs, 0, own, own);
        }

        return section with { Behind = MoveOf(section.Index), Ahead = MoveOf(section.Index + 1) };
    }

    /// <summary>The input of the Gaussian process: how far the two anchors move.</summary>
    private static State Places(TrainingSet data, Section section) =>
        State.From(InDiagonals(data, section.Behind.Shift).Concat(InDiagonals(data, section.Ahead.Shift)));

    private static IEnumerable<double> InDiagonals(TrainingSet data, State difference) =>
        difference.Zip(data.Chart.Weights, (x, weight) => x * weight / data.Diagonal);

    private static StateList Moved(Space space, IEnumerable<State> states, State[] shifts) =>
        StateList.From(states.Zip(shifts, (state, shift) => space.Moved(state, 1, shift)));

    /// <summary>Another demonstration, as an observation for the Gaussian process.</summary>
    /// <param name="Places">Where its anchors are.</param>
    /// <param name="States">Its own section.</param>
    /// <param name="Residuals">
    /// What the bent section misses of those states, at the same shares of their lengths.
    /// </param>
    private sealed record Neighbour(State Places, StateList States, State[] Residuals)
    {
        public static Neighbour Of(TrainingSet data, Section onto, KeyPath other)
        {
            (Space space, int[] rows) = (data.Space, onto.Rows);
            StateList bent = Moved(space, rows.Select(row => onto.Path.States[row]), onto.Shifts());
            StateList theirs = StateList.From(other.Rows(onto.Index).Select(row => other.States[row]));
            State[] matches = PathMatching.At(data.Chart, theirs, PathMatching.Travelled(data.Chart, bent));
            State Residual(int row, int i)
            {
                double stretch = onto.Path.Stretch(onto.Index, row);
                return space.Difference(space.Aligned(matches[i], bent[i]), bent[i])
                    .Times(Ease.At(Math.Min(stretch, 1 - stretch) / Fade));
            }

            return new(SectionLearning.Places(data, onto), theirs, [.. rows.Select(Residual)]);
        }
    }
}
