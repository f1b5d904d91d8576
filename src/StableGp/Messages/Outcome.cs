namespace StableGp;

/// <summary>An expected failure, such as unusable data or an unreadable file.</summary>
/// <param name="Place">Where it is: a file with line and column, a demonstration, some pairs; or empty.</param>
/// <param name="Cause">What is wrong and, where there is one, the remedy. One line.</param>
public sealed record Problem(string Place, string Cause)
{
    internal Problem(string place, Message cause)
        : this(place, cause.ForLibrary()) => CauseMessage = cause;

    /// <summary>Where it is.</summary>
    public string Place { get; init; } = Require.NotNull(Place);

    /// <summary>What is wrong.</summary>
    public string Cause
    {
        get => CauseMessage.ForLibrary();
        init => CauseMessage = Require.NotNull(value);
    }

    internal Message CauseMessage { get; init; } = Require.NotNull(Cause);

    internal Message Line => Place.Length == 0 ? CauseMessage : Message.Of($"{Place}: {CauseMessage}");

    /// <summary>The place and the cause on one line.</summary>
    public override string ToString() => Line.ForLibrary();
}

/// <summary>A value, or the <see cref="StableGp.Problem"/> that prevented it.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
public sealed record Outcome<T>
    where T : notnull
{
    private readonly T? value;
    private readonly Problem? problem;

    private Outcome(T? value, Problem? problem) => (this.value, this.problem) = (value, problem);

    /// <summary>Whether there is a value.</summary>
    public bool IsSuccess => problem is null;

    /// <summary>The value.</summary>
    /// <exception cref="InvalidOperationException">There is none; the message is the problem.</exception>
    public T Value => problem is null ? value! : throw new InvalidOperationException(problem.ToString());

    /// <summary>What prevented the value.</summary>
    /// <exception cref="InvalidOperationException">Nothing did.</exception>
    public Problem Problem => problem ?? throw new InvalidOperationException("The outcome is a success.");

    /// <summary>A success.</summary>
    public static implicit operator Outcome<T>(T value) =>
        value is null ? throw new ArgumentNullException(nameof(value)) : new(value, null);

    /// <summary>A failure.</summary>
    public static implicit operator Outcome<T>(Problem problem) => new(default, Require.NotNull(problem));

    /// <summary>A success whose value is of an interface, which no conversion can take.</summary>
    internal static Outcome<T> Of(T value) => new(value, null);

    /// <summary>Goes on with the value, or passes the problem along.</summary>
    public Outcome<TNext> Then<TNext>(Func<T, Outcome<TNext>> next)
        where TNext : notnull
    {
        ArgumentNullException.ThrowIfNull(next);
        return problem is null ? next(value!) : problem;
    }

    /// <inheritdoc />
    public override string ToString() => problem?.ToString() ?? Invariant($"{value}");
}
