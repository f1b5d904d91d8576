namespace StableGp.IO;

/// <summary>What becomes of a column, an array or a topic.</summary>
public enum ChannelRole
{
    /// <summary>It is left out.</summary>
    Unused,

    /// <summary>It is a coordinate of the state.</summary>
    State,

    /// <summary>It is part of an orientation in the state.</summary>
    Orientation,

    /// <summary>It is a coordinate that repeats after a full turn.</summary>
    Angle,

    /// <summary>It is replayed by progress and never fed back.</summary>
    Carried,

    /// <summary>It gives the times.</summary>
    Time,

    /// <summary>It tells the demonstrations apart.</summary>
    Demonstration,
}

/// <summary>A column, an array or a topic, and what becomes of it.</summary>
public sealed record ChannelReport
{
    internal ChannelReport(string name, int number, ChannelRole role, Message reason, bool isGuess) =>
        (Name, Number, Role, ReasonMessage, IsGuess) = (name, number, role, reason, isGuess);

    /// <summary>As the file has it.</summary>
    public string Name { get; }

    /// <summary>The number by which every option means it, from 1; or 0 if it is no column of the table.</summary>
    public int Number { get; }

    /// <summary>What becomes of it.</summary>
    public ChannelRole Role { get; }

    /// <summary>Why.</summary>
    public string Reason => ReasonMessage.ForLibrary();

    /// <summary>Whether the role was taken from the numbers, and not from an option, the format or a name.</summary>
    public bool IsGuess { get; }

    internal Message ReasonMessage { get; }
}

/// <summary>How some files are read and prepared, as far as that gets. <c>Recordings.Inspect</c> makes it.</summary>
public sealed record RecordingReport
{
    internal RecordingReport(Outcome<TrainingSet> result, ReadOptions reading, PrepareOptions preparation) =>
        (Result, Reading, Preparation) = (result, reading, preparation);

    /// <summary>Every column, array and topic, used or not. What several files share is listed once.</summary>
    public ValueList<ChannelReport> Channels { get; internal init; } = new([]);

    /// <summary>Each decision that was taken from the numbers, one line each.</summary>
    public ValueList<string> Guesses => Message.ForLibrary(GuessMessages);

    /// <summary>The notes of reading and of preparation.</summary>
    public ValueList<string> Notes => Message.ForLibrary(NoteMessages);

    /// <summary>The training set, or why there is none.</summary>
    public Outcome<TrainingSet> Result { get; internal init; }

    /// <summary>
    /// Whether <see cref="Reading"/> and <see cref="Preparation"/> were tried, and gave the same training set with no
    /// guess. They may not if several files need different options.
    /// </summary>
    public bool IsSettled { get; internal init; }

    /// <summary>The given options for reading, with those added that say what was guessed.</summary>
    public ReadOptions Reading { get; internal init; }

    /// <summary>The same for preparation. They are strict.</summary>
    public PrepareOptions Preparation { get; internal init; }

    internal ValueList<Message> GuessMessages { get; init; } = new([]);

    internal ValueList<Message> NoteMessages { get; init; } = new([]);

    /// <summary>The added options as the tool takes them.</summary>
    internal ValueList<(string Flag, string Value)> Flags { get; init; } = new([]);
}
