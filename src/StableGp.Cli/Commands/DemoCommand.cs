using System.CommandLine;

namespace StableGp.Cli;

internal static class DemoCommand
{
    private const string DefaultFolder = "stablegp-demo";

    /// <summary>In millimetres: half a percent of the diagonal of the loops.</summary>
    private const double Disturbance = 0.7;

    public static Command Create()
    {
        Option<string> folder = Flags.Text("--out", "DIR", $"The folder for its files [default: {DefaultFolder}]");
        Command command = new("demo", "Write sample recordings, and show the other commands on them") { folder };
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
        string In(string name) => Path.Combine(folder, name);
        (string strokes, string file) = (In("strokes.csv"), In("model.json"));
        (string runs, string figure) = (In("runs.csv"), In("figure.svg"));
        Notices.Say($"$ stablegp fit {strokes} -o {file}");
        StableModel model = FitCommand.Run(Write(Sample.Strokes(), strokes), FitOptions.Default, file);
        Notices.Say(["", $"$ stablegp verify {file}"]);
        int verified = VerifyCommand.Run(file, VerifyOptions.Default);
        Notices.Say(["", $"$ stablegp simulate {file} -o {runs}"]);
        int simulated = SimulateCommand.Run(Runs.Plain(model), [], runs);
        Notices.Say(["", $"$ stablegp plot {file} -o {figure}"]);
        PlotCommand.Run([new(Path.GetFileName(file), Runs.Plain(model), [], Backdrop.Lyapunov)], figure);

        // A motion that crosses itself, shaken: without progress, runs take the short way at a crossing.
        (string loops, string guided, string task) = (In("loops.csv"), In("loops-guided.json"), In("loops-task.json"));
        Recording looping = Write(Sample.Loops(), loops);
        Scene Shaken(string path, string flags, FitOptions options)
        {
            Notices.Say(["", $"$ stablegp fit {loops}{flags} -o {path}"]);
            Runs shaken = Runs.Plain(FitCommand.Run(looping, options, path)) with
            {
                Options = RunOptions.Default.WithDisturbance(Disturbance, 1),
            };
            return new(Path.GetFileName(path), shaken, [], Backdrop.Lyapunov);
        }

        Scene[] scenes = [Shaken(guided, "", FitOptions.Guided), Shaken(task, " --preset task", FitOptions.Task)];
        Notices.Say(["", $"$ stablegp plot {guided} {task} --disturb {Disturbance} -o {In("loops.svg")}"]);
        PlotCommand.Run(scenes, In("loops.svg"));
        PredictPendulum(folder);
        return Math.Max(verified, simulated);
    }

    /// <summary>A system: learns from four noisy swings, and predicts two others.</summary>
    private static void PredictPendulum(string folder)
    {
        const int Recorded = 4;
        string In(string name) => Path.Combine(folder, name);
        (string seen, string unseen) = (In("pendulum.csv"), In("pendulum-unseen.csv"));
        (string file, string figure) = (In("pendulum.json"), In("pendulum.svg"));
        string table = In("pendulum-predicted.csv");
        Recording all = Sample.Pendulum();
        Recording training = Write(all with { Demonstrations = new(all.Demonstrations.Take(Recorded)) }, seen);
        Recording others = Write(all with { Demonstrations = new(all.Demonstrations.Skip(Recorded)) }, unseen);
        Notices.Say(["", $"$ stablegp fit {seen} --preset system -o {file}"]);
        StableModel model = FitCommand.Run(training, FitOptions.System, file);
        Notices.Say(["", $"$ stablegp predict {file} {unseen} -o {table}"]);
        PredictCommand.Write(model.Predict(others).OrExit(), asJson: false, table);
        Notices.Say(["", $"$ stablegp plot {file} {unseen} -o {figure}"]);
        PlotCommand.DrawPrediction([file, unseen], model, others, [], figure);
    }

    private static Recording Write(Recording recording, string path)
    {
        CsvTable.Write(path, ["demo", "t", .. recording.Columns], table =>
        {
            foreach ((int index, Demonstration demo) in recording.Demonstrations.Index())
            {
                foreach ((double time, State state) in demo.Times.Zip(demo.States))
                {
                    table.Add(index + 1).Add(time).Add(state).EndRow();
                }
            }
        });
        return recording;
    }
}
