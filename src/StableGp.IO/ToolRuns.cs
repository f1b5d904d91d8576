namespace StableGp.IO;

/// <summary>What the tool needs of the core's runs and formulas beyond their public members.</summary>
internal static class ToolRuns
{
    /// <summary>The moments of a run, lazily, as a law sees them but for the options.</summary>
    public static Outcome<IEnumerable<Moment>> MomentsForTool(
        this RunConditions conditions, StableModel model, State start, RunOptions options) =>
        conditions.Moments(model, start, options);

    /// <summary>At the end of a run, why the controller was waiting or blocked; otherwise empty.</summary>
    public static string ReasonForTool(this Moment moment) => moment.Reason;

    public static (string Name, Func<Moment, double> Value)[] PrintedColumns(
        this RunConditions conditions, StableModel model) =>
        [.. conditions.Columns(model).Printed.Select(column => (column.Name, column.Value))];

    public static bool UsesDone(this Formula formula) => formula.UsesDone;

    public static IEnumerable<(string Name, int Axis)> Velocities(TrainingSet data) => RunColumns.Velocities(data);

    /// <summary>Parses a formula that begins at a line and a column of a file.</summary>
    public static Outcome<Formula> ParseFormula(string text, int line, int column) =>
        FormulaParser.Parse(text, line, column);

    /// <summary>The same formula, or the problem that these runs lack one of its columns.</summary>
    public static Outcome<Formula> Fitted(this Formula formula, RunConditions conditions, StableModel model) =>
        conditions.Columns(model).ReadBy(formula).Then<Formula>(_ => formula);

    /// <summary>The first and last row of each stretch of a run that breaks a formula which fits it.</summary>
    public static Outcome<ValueList<(int First, int Last)>> Failures(
        this Formula formula, RunConditions conditions, StableModel model, IEnumerable<Moment> moments) =>
        conditions.Columns(model).ReadBy(formula)
            .Then(columns => RunColumns.Tabulate(moments, columns))
            .Then<ValueList<(int, int)>>(rows => RequirementCheck.Of(formula, rows.Table).Failures);
}
