using System.Text.Json;

namespace StableGp.IO;

/// <summary>The "task" and "placement" sections of a model file, which came with version 2.</summary>
internal static class ChartFormat
{
    public static bool IsNeeded(StableModel model) => model.Data.HasProgress || model.Data.Chart.Obstacles is not null;

    public static void Write(Utf8JsonWriter json, StableModel model)
    {
        if (model.Data.HasProgress)
        {
            json.Section("task", () => WriteTask(json, model.Data));
        }

        if (model.Placement != Placement.Default || model.Start is not null)
        {
            json.Section("placement", () => WritePlacement(json, model));
        }
    }

    public static Space ReadSpace(JsonField root, int dimension)
    {
        if (root.Optional("task") is not { } task)
        {
            return Space.Plain(dimension);
        }

        HashSet<int> taken = [];
        int Axis(JsonField field)
        {
            double axis = field.Number();
            bool isAxis = double.IsInteger(axis) && axis >= 0 && axis < dimension;
            if (!isAxis || !taken.Add((int)axis))
            {
                throw field.Refuse($"expected an axis from 0 to {dimension - 1} that has no other role");
            }

            return (int)axis;
        }

        return new(
            dimension,
            true,
            new(task["orientations"].Items().Select(q => q.Items(4).Select(Axis).ToArray())
                .Select(axes => new Orientation(axes[0], axes[1], axes[2], axes[3]))),
            new(task["angles"].Items().Select(angle => new Angle(Axis(angle["axis"]), angle["period"].Positive()))));
    }

    /// <summary>Rows that end with a progress, which must rise from row to row.</summary>
    public static StateList ByProgress(JsonField field, int width)
    {
        StateList rows = field.Rows(width);
        return rows.Count > 1 && rows[0].Progress() >= 0 && rows[^1].Progress() == 1 && rows.Zip(rows.Skip(1)).All(
            step => step.First.Progress() < step.Second.Progress())
            ? rows
            : throw field.Refuse("expected rows whose last number, the progress, rises to 1");
    }

    public static CarriedSignals ReadCarried(JsonField root, ValueList<StateList> paths)
    {
        if (root.Optional("task")?.Optional("carried") is not { } carried)
        {
            return CarriedSignals.None;
        }

        ValueList<string> columns = new(carried["columns"].Items().Select(column => column.Text()));
        if (columns.Count == 0)
        {
            throw carried["columns"].Refuse("the list is empty");
        }

        int dimension = paths[0].Dimension - 1;
        ValueList<State> Poses(JsonField list) => new(list.Items().Select(pose => pose.Vector(dimension)));
        return new(
            columns,
            new(carried["discrete"].Items(columns.Count).Select(flag => flag.Flag())),
            new(carried["values"].Items(paths.Count).Zip(paths, (rows, path) => rows.Rows(columns.Count, path.Count))),
            carried.Optional("gripper") is { } gripper ? ReadGripper(gripper, columns.Count) : null)
        {
            RecordedPoses = new(carried.Optional("recordedKeyPoses")?.Items(paths.Count).Select(Poses) ?? []),
        };
    }

    /// <summary>The model where the file places it. The bend and the balls' reaches are read, not made anew.</summary>
    public static StableModel ReadPlacement(JsonField root, StableModel model)
    {
        if (root.Optional("placement") is not { } field)
        {
            return model;
        }

        Space space = model.Data.Space;
        State Point(JsonField point, int dimension)
        {
            State state = point.Vector(dimension);
            string? fault = dimension == space.Position.Count ? null : space.Fault(state.Span);
            return fault is null ? state : throw point.Refuse(fault);
        }

        State Pose(JsonField point) =>
            Point(point, point.Items().Count() == space.Position.Count ? space.Position.Count : space.Dimension);
        Ball Ball(JsonField ball) => new(
            ball["centre"].Vector(space.Position.Count), ball["radius"].Positive(),
            ball["reach"].AtLeast(1.15 * ball["radius"].Positive()));

        ValueList<Ball> balls = new(field["obstacles"].Items().Select(Ball));
        Placement placement =
            field.Optional("goal") is { } goal ? Placement.Default.WithGoal(Pose(goal)) : Placement.Default;
        placement = field["keepsShape"].Flag() ? placement.WithKeptShape() : placement;
        placement = balls.Aggregate(placement, (sum, ball) => sum.WithObstacle(ball.Centre, ball.Radius)) with
        {
            ViaPoints = new(
                field["viaPoints"].Items().Select(via => new ViaPoint(Pose(via["point"]), via["progress"].Positive()))),
        };
        placement = (field.Optional("keyPoses")?.Items() ?? []).Aggregate(
            placement, (sum, key) => sum.WithKeyPose(KeyNumber(key), Pose(key["place"]), key["degrees"].Number()));
        bool isBent = placement.Bends || field.Optional("start") is not null;
        if ((isBent && !space.HasProgress) || (balls.Count > 0 && space.Position.Count < 2))
        {
            throw field.Refuse("a bend needs progress, and an obstacle needs 2 position coordinates");
        }

        return model.Placed(
            placement,
            isBent ? Point(field["start"], space.FullDimension) : null,
            model.Data.Placed(
                Point(field["end"], space.FullDimension),
                space.HasProgress && field.Optional("bend") is { } bend
                    ? new(space, ByProgress(bend, space.FullDimension))
                    : null,
                balls.Count == 0 ? null : new(space, balls)));
    }

    private static string Name(ClosedEnd end) => end.ToString().ToLowerInvariant();

    private static GivenGripper ReadGripper(JsonField field, int carried)
    {
        double[] columns = [.. field["columns"].Items().Select(column => column.Number())];
        bool areColumns = columns.Length > 0 && columns.Distinct().Count() == columns.Length
            && columns.All(column => double.IsInteger(column) && column >= 0 && column < carried);
        return areColumns
            ? new(new(columns.Select(column => (int)column)), field["closed"].OneOf(Name, Enum.GetValues<ClosedEnd>()))
            : throw field["columns"].Refuse($"expected different places from 0 to {carried - 1}");
    }

    /// <summary>A key pose has a name or a number, and the end has neither.</summary>
    private static int KeyNumber(JsonField key)
    {
        if (key.Optional("name") is { } name)
        {
            return KeyPose.KeyOf(name.Text()) is < 0 and int named
                ? named
                : throw name.Refuse("expected grasp or release, with a count if it is not the first");
        }

        if (key.Optional("number") is not { } field)
        {
            return KeyPose.End;
        }

        double number = field.Number();
        return double.IsInteger(number) && number is >= 1 and < KeyPose.End
            ? (int)number
            : throw field.Refuse("expected a whole number from 1");
    }

    private static void WriteKeyPlace(Utf8JsonWriter json, KeyPlace place)
    {
        if (place.Key < 0)
        {
            json.WriteString("name", KeyPose.NameOf(place.Key));
        }
        else if (place.Key != KeyPose.End)
        {
            json.WriteNumber("number", place.Key);
        }

        json.Vector("place", place.Place.Span);
        json.WriteNumber("degrees", place.Degrees);
    }

    private static void WriteTask(Utf8JsonWriter json, TrainingSet data)
    {
        json.List("orientations", data.Orientations, axes => json.WriteRawValue($"[{string.Join(", ", axes)}]"));
        json.List("angles", data.Space.Angles, angle => json.Section(() =>
        {
            json.WriteNumber("axis", angle.Axis);
            json.WriteNumber("period", angle.Period);
        }));
        if (data.CarriedColumns.Count > 0)
        {
            json.Section("carried", () =>
            {
                json.List("columns", data.CarriedColumns, json.WriteStringValue);
                json.List("discrete", data.Signals.IsDiscrete, json.WriteBooleanValue);
                json.List("values", data.Carried, json.Rows);
                WriteGripper(json, data.Signals);
            });
        }
    }

    private static void WriteGripper(Utf8JsonWriter json, CarriedSignals signals)
    {
        if (signals.Given is { } given)
        {
            json.Section("gripper", () =>
            {
                json.Vector("columns", [.. given.Columns.Select(column => (double)column)]);
                json.WriteString("closed", Name(given.ClosedEnd));
            });
        }

        if (signals.RecordedPoses.Count > 0)
        {
            json.List("recordedKeyPoses", signals.RecordedPoses, poses =>
            {
                if (poses.Count == 0)
                {
                    json.WriteRawValue("[]");
                }
                else
                {
                    json.Rows(StateList.From(poses));
                }
            });
        }
    }

    private static void WritePlacement(Utf8JsonWriter json, StableModel model)
    {
        (Placement placement, Chart chart) = (model.Placement, model.Data.Chart);
        foreach ((string name, State? state) in
            new[] { ("goal", placement.Goal), ("start", model.Start), ("end", chart.Goal) })
        {
            if (state is not null)
            {
                json.Vector(name, state.Span);
            }
        }

        json.WriteBoolean("keepsShape", placement.KeepsShape);
        json.List("viaPoints", placement.ViaPoints, via => json.Section(() =>
        {
            json.Vector("point", via.Point.Span);
            json.WriteNumber("progress", via.Progress!.Value);
        }));
        if (placement.KeyPlaces.Count > 0)
        {
            json.List("keyPoses", placement.KeyPlaces, place => json.Section(() => WriteKeyPlace(json, place)));
        }

        json.List("obstacles", chart.Obstacles?.Balls ?? new([]), ball => json.Section(() =>
        {
            json.Vector("centre", ball.Centre.Span);
            json.WriteNumber("radius", ball.Radius);
            json.WriteNumber("reach", ball.Reach);
        }));
        if (chart.Bend is { } bend)
        {
            json.Rows("bend", bend.Shifts);
        }
    }
}
