using System.CommandLine;

namespace StableGp.Cli;

internal static class DemoCommand
{
    private const string DefaultFolder = "stablegp-demo";

    public static Command Create()
    {
        Option<string> folder = Flags.Text("--out", "DIR", $"The folder for its files [default: {DefaultFolder}]");
        Command command = new("demo", "Take the built-in sample through fit, verify, simulate and plot") { folder };
        command.SetAction(parsed => Run(parsed.GetValue(folder) ?? DefaultFolder));
        return command;
    }

    private static int Run(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new UsageException($"--out: '{folder}' is not a folder");
        }

        Directory.CreateDirectory(folder);
        string strokes = Path.Combine(folder, "strokes.csv"), file = Path.Combine(folder, "model.json");
        string runs = Path.Combine(folder, "runs.csv"), figure = Path.Combine(folder, "figure.svg");
        Recording recording = Sample.Strokes();
        CsvTable.Write(strokes, ["demo", "t", .. recording.Columns], table =>
        {
            foreach ((int index, Demonstration demo) in recording.Demonstrations.Index())
            {
                foreach ((double time, State state) in demo.Times.Zip(demo.States))
                {
                    table.Add(index + 1).Add(time).Add(state).EndRow();
                }
            }
        });

        Notices.Say($"$ stablegp fit {strokes} -o {file}");
        StableModel model = FitCommand.Run(recording, FitOptions.Default, file);
        Notices.Say(["", $"$ stablegp verify {file}"]);
        int verified = VerifyCommand.Run(file, VerifyOptions.Default, asJson: false);
        Notices.Say(["", $"$ stablegp simulate {file} -o {runs}"]);
        int simulated = SimulateCommand.Run(model, SimulateCommand.Starts(model), RunOptions.Default, null, runs);
        Notices.Say(["", $"$ stablegp plot {file} -o {figure}"]);
        PlotCommand.Run([new(Path.GetFileName(file), model, [], Backdrop.Lyapunov)], figure);
        return Math.Max(verified, simulated);
    }
}
