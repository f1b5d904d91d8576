using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal static class StepCommand
{
    public static Command Create()
    {
        Argument<string> file = Flags.Model();
        Option<string> points =
            Flags.Text("--points", "FILE", "A table with one state a row [default: standard input]");
        Option<bool> variance = new("--variance")
        {
            Description = "Add each coordinate's variance, which shows where data is lacking and is no error bar",
        };
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        Option<string> output = Flags.Table();
        Command command = new("step", "Take one step from each state, answering each line as it arrives")
        {
            file, points, variance, mark, output,
        };
        command.SetAction(parsed =>
        {
            Output.Check(parsed.GetValue(output), parsed.GetValue(file), parsed.GetValue(points));
            Run(
                ModelInput.Load(parsed.GetRequiredValue(file)),
                parsed.GetValue(points) ?? "-",
                ReadOptions.Default.WithDecimalMark(mark.Of(parsed)),
                parsed.GetValue(variance),
                parsed.GetValue(output));
        });
        return command;
    }

    private static void Run(StableModel model, string points, ReadOptions options, bool withVariance, string? output)
    {
        PredictiveVariance? variance = withVariance ? PredictiveVariance.Of(model) : null;
        IEnumerable<string> Named(string prefix) => model.Data.Columns.Select(column => prefix + column);
        TrainingSet data = model.Data;
        string[] progress = data.HasProgress ? ["progress"] : [];
        string[] columns =
        [
            .. Named(""), .. Named("next_"), .. Named("nominal_"), "V", "V_next", "corrected",
            .. withVariance ? Named("variance_") : [], .. progress, .. progress.Select(name => $"next_{name}"),
        ];
        CsvTable.Write(output, columns, table =>
        {
            foreach (State state in
                StateInput.Read(points, data.Columns, progress, strict: false, options, table.Flush, model.Fault))
            {
                Transition step = model.Step(state);
                table.Add(state, data).Add(step.Next, data).Add(step.Nominal, data);
                table.Add(step.Value).Add(step.NextValue).Add(step.Corrected);
                table.If(variance?.At(state), (row, values) => row.Add(values, data));
                (data.HasProgress ? table.Add(step.Progress).Add(step.NextProgress) : table).EndRow();
            }
        });
    }
}
