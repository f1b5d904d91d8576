using System.CommandLine;

namespace StableGp.Cli;

internal static class PrepareCommand
{
    public static Command Create()
    {
        RecordingFlags input = new();
        Option<string> output = Flags.Table();
        ReadingCommand command = new("prepare", "Print the states as they will be learned") { output };
        input.AddTo(command);
        command.SetAction(parsed =>
        {
            (Recording recording, FitOptions options) = input.Read(parsed, parsed.GetValue(output));
            TrainingSet data = recording.Prepare(options.Preparation).OrExit();
            RecordingFlags.Describe(recording, data);
            string[] columns = ["demo", "step", "t", .. data.Columns, .. Columns.Task(data)];
            CsvTable.Write(parsed.GetValue(output), columns, table =>
            {
                ValueList<ValueList<double>> progress = data.Progress;
                foreach ((int demo, StateList path) in data.Demonstrations.Index())
                {
                    foreach ((int step, State state) in path.Index())
                    {
                        table.Add(demo + 1).Add(step).Add(step * data.TimeStep).Add(state);
                        State? carried = data.Carried.ElementAtOrDefault(demo)?[step];
                        table.AddTask(data, data.HasProgress ? progress[demo][step] : 0, carried);
                        table.EndRow();
                    }
                }
            });
        });
        return command;
    }
}
