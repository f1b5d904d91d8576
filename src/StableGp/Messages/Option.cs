namespace StableGp;

/// <summary>An option that a <see cref="Message"/> can mention, alone or with one of its choices.</summary>
/// <param name="Flag">What the tool calls it.</param>
/// <param name="Name">What the library calls it.</param>
/// <param name="Choice">The word after the flag, if the name includes that choice.</param>
internal sealed record Option(string Flag, string Name, string Choice = "")
{
    public static readonly Option
        PresetTask = new("--preset", "FitOptions.Task", "task"),
        AlignShift = new("--align", "PrepareOptions.WithAlignment(Alignment.Shift)", "shift"),
        AngleUnit = new("--angle-unit", "PrepareOptions.WithAngleUnit"),
        Angles = new("--angles", "PrepareOptions.WithAngles"),
        Carry = new("--carry", "PrepareOptions.WithCarried"),
        Dt = new("--dt", "PrepareOptions.WithSampleInterval"),
        Goal = new("--goal", "PrepareOptions.WithGoal"),
        Gripper = new("--gripper", "PrepareOptions.WithGripper"),
        LeapsBridge = new("--leaps", "PrepareOptions.WithLeaps(Leaps.Bridge)", "bridge"),
        LeapsKeep = new("--leaps", "PrepareOptions.WithLeaps(Leaps.Keep)", "keep"),
        LeapsMend = new("--leaps", "PrepareOptions.WithLeaps(Leaps.Mend)", "mend"),
        LeapsSplit = new("--leaps", "PrepareOptions.WithLeaps(Leaps.Split)", "split"),
        Orientation = new("--orientation", "PrepareOptions.WithOrientation"),
        ScaleAxes = new("--scale", "PrepareOptions.WithScaling(Scaling.Axes)", "axes"),
        Strict = new("--strict", "PrepareOptions.WithStrict"),
        Stride = new("--stride", "PrepareOptions.WithStride"),
        TurnWeight = new("--turn-weight", "PrepareOptions.WithTurnWeight"),
        Axes = new("--axes", "ReadOptions.WithAxes"),
        Columns = new("--columns", "ReadOptions.WithColumns"),
        DateOrderDmy = new("--date-order", "ReadOptions.WithDateOrder(DateOrder.DayFirst)", "dmy"),
        DateOrderMdy = new("--date-order", "ReadOptions.WithDateOrder(DateOrder.MonthFirst)", "mdy"),
        DateOrder = new("--date-order", "ReadOptions.WithDateOrder"),
        DecimalComma = new("--decimal", "ReadOptions.WithDecimalMark(DecimalMark.Comma)", "comma"),
        DecimalPoint = new("--decimal", "ReadOptions.WithDecimalMark(DecimalMark.Point)", "point"),
        Decimal = new("--decimal", "ReadOptions.WithDecimalMark"),
        DemoColumn = new("--demo-column", "ReadOptions.WithDemoColumn"),
        Episodes = new("--episodes", "ReadOptions.WithEpisodes"),
        Rotation = new("--rotation", "ReadOptions.WithRotation"),
        Rows = new("--rows", "ReadOptions.WithRows"),
        SamplesInColumns = new("--samples-in", "ReadOptions.WithSamplesIn(SampleLayout.Columns)", "columns"),
        SamplesInRows = new("--samples-in", "ReadOptions.WithSamplesIn(SampleLayout.Rows)", "rows"),
        SamplesIn = new("--samples-in", "ReadOptions.WithSamplesIn"),
        TimeColumn = new("--time-column", "ReadOptions.WithTimeColumn"),
        TimeUnit = new("--time-unit", "ReadOptions.WithTimeUnit"),
        Topic = new("--topic", "ReadOptions.WithTopic"),
        Variable = new("--variable", "ReadOptions.WithVariable"),
        JointLimits = new("--joint-limits", "ArmOptions.WithJointLimits"),
        Tip = new("--tip", "ArmOptions.WithTip"),
        JointUnit = new("--joint-unit", "RunSpecification.WithJointUnit"),
        Robot = new("--robot", "RunSpecification.WithArm"),
        Avoid = new("--avoid", "Placement.WithObstacle"),
        KeyTolerance = new("--key-tolerance", "MotionLimits.WithKeyTolerance"),
        Key = new("--key", "Placement.WithKeyPose"),
        KeepShape = new("--keep-shape", "Placement.WithKeptShape"),
        Via = new("--via", "Placement.WithViaPoint"),
        Rate = new("--rate", "RunSpecification.WithRate"),
        SpeedScale = new("--speed-scale", "RunSpecification.WithSpeedScale"),
        Lag = new("--lag", "RunConditions.WithSimulatedRobot"),
        Bounds = new("--bounds", "MotionLimits.WithBounds"),
        MaxAcceleration = new("--max-acceleration", "MotionLimits.WithAcceleration"),
        MaxJerk = new("--max-jerk", "MotionLimits.WithJerk"),
        MaxSpeed = new("--max-speed", "MotionLimits.WithSpeed"),
        MaxTurnAcceleration = new("--max-turn-acceleration", "MotionLimits.WithTurnAcceleration"),
        MaxTurnJerk = new("--max-turn-jerk", "MotionLimits.WithTurnJerk"),
        MaxTurnSpeed = new("--max-turn-speed", "MotionLimits.WithTurnSpeed");

    public string ForTool => Choice == "" ? Flag : $"{Flag} {Choice}";
}
