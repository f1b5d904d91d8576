namespace StableGp.IO;

/// <summary>Makes channels of the part of an array that belongs to one of so many demonstrations.</summary>
internal sealed class ArrayChannels(int demonstrations, Source source)
{
    /// <summary>Stands for the index of a demonstration where an array is not shared by several.</summary>
    public const int NotShared = -1;

    private const double LongestStep = 1e100;

    public static readonly string[] Rates = ["fs", "fps", "samplerate", "samplingrate", "framerate"];

    public Channel[] Channels(string name, Samples values, Role? role, string[]? names = null)
    {
        Limits.CheckParts(values.Width * (long)Math.Max(1, demonstrations / 8), "coordinates", source);
        string Name(int axis) => names?[axis] ?? (name == "" || values.Width == 1 ? name : $"{name}_{axis}");
        Channel ChannelOf(int axis) => new(Name(axis), row => values.At(row, axis)) { Role = role, IsInMatrix = true };
        return [.. Range(0, values.Width).Select(ChannelOf)];
    }

    /// <summary>A vector of numbers or of words, under its own name.</summary>
    public static Channel Whole(Field vector) => vector.Value is TextVector words
        ? Channel.OfWords(vector.Name, words.At)
        : Along(vector.Name, (NumericArray)vector.Value, start: 0, stride: 1);

    // The part of an array that has a value for each sample of one demonstration, or is its time step.
    public Channel[] Fit(string name, NumericArray array, Role role, int demo, int count)
    {
        List<int> axes = [.. array.Axes];
        int? TakeAxis(int length)
        {
            int axis = axes.FirstOrDefault(k => array.Shape[k] == length, -1);
            return axes.Remove(axis) ? axis : null;
        }

        int start = 0;
        bool mayBeStack = demo != NotShared && (axes.Count > 1 || role == Role.Interval);
        if (mayBeStack && TakeAxis(demonstrations) is int stack)
        {
            start = demo * array.Stride(stack);
        }

        if (TakeAxis(count) is not int time)
        {
            return role == Role.Interval && axes is [] ? Steps(name, array[start], array.Unit) : [];
        }

        // Of the names for a time step, only these two are also given to a clock.
        if (axes.Count > 1 || (role == Role.Interval && name is not ("Ts" or "timestep")))
        {
            return [];
        }

        Samples values = array.Matrix(time, [.. axes], start);
        if ((role, values.Width) is (Role.Unused, > 1) or (Role.Orientation, 3 or 4 or 8) or (Role.Gripper, <= 2))
        {
            return Channels(name, values, role);
        }

        if (role == Role.Time && values.Width == 2)
        {
            return Stamps(name, values);
        }

        if (values.Width != 1 || role == Role.Orientation || (role == Role.Time && IsFalseClock(name, values)))
        {
            return [];
        }

        bool isDeclared = role == Role.Unused || name.StartsWith("arr_", StringComparison.Ordinal);
        return [Along(name, array, start, array.Stride(time)) with { Role = isDeclared ? role : null }];
    }

    private static Channel Along(string name, NumericArray array, int start, int stride) =>
        new(name, row => array[start + (row * stride)])
        {
            Unit = array.Unit,
            Exact = array.Type is ('i' or 'u', 8, _) ? row => array.Whole(start + (row * stride)) : null,
            IsDate = array.IsDate,
            IsLogical = array.IsLogical,
        };

    /// <summary>t_motor is no clock unless it rises.</summary>
    private static bool IsFalseClock(string name, Samples values) =>
        Vocabulary.MayBeTime(new(name)) && Trends.Of(values, 0) == Trend.Free;

    /// <summary>The seconds of each row by a time step or a rate; nothing if that is unusable.</summary>
    private static Channel[] Steps(string name, double value, string unit)
    {
        ColumnName said = new(name);
        decimal perSecond = TimeUnits.PerSecond(unit) ?? TimeUnits.PerSecond(said.Unit) ?? 1;
        double step = Rates.Contains(said.Key) ? 1 / value : value / (double)perSecond;
        return step is > 0 and < LongestStep ? [new(name, row => row * step) { Role = Role.Interval }] : [];
    }

    /// <summary>A time in two columns: whole seconds, and their nanoseconds.</summary>
    private static Channel[] Stamps(string name, Samples parts)
    {
        const double Second = 1e9, LeastNanoseconds = 1e6;
        bool IsStamp(int row) =>
            parts.At(row, 0) % 1 == 0 && parts.At(row, 1) % 1 == 0 && parts.At(row, 1) is >= 0 and < Second
            && Math.Abs(parts.At(row, 0)) < Second * Second;
        if (!Range(0, parts.Count).All(IsStamp))
        {
            return [];
        }

        // A count that never reaches a million, though the seconds go on, is of microseconds.
        bool isMicro = Range(0, parts.Count).All(row => parts.At(row, 1) < LeastNanoseconds);
        decimal Exact(int row) => (long)parts.At(row, 0) + ((long)parts.At(row, 1) / (isMicro ? 1e6m : 1e9m));
        return [new(name, row => (double)Exact(row)) { Exact = Exact, Unit = "s" }];
    }
}
