using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using StableGp;
using StableGp.Benchmarks;

// Usage: FOLDER [BenchmarkDotNet's arguments]. Writes the times, and the problems with their answers, for the peers.
// Or: ablation guided|task NAME..., which prints the ablation on those folders of the data.
// Or: search NAME, which prints how often the search for a broken requirement succeeds on that folder of the data.
// Or: runs FILE, which times a requirement on 3,000 runs of the tutorial's recording.
// Or: arm, which times the ticks and starts of the tutorial's arm. Run it in the root of the repository.
// Or: ranges FILE, which prints how often that search succeeds over ranges of a grasp and a robot's lag.
if (args is ["ranges", string task])
{
    RangeSearch.Print(task);
    return 0;
}

if (args is ["arm"])
{
    Console.WriteLine(JsonSerializer.Serialize(ControllerLatency.MeasureArm()));
    return 0;
}

// Or: system FILE, which times the system preset on that recording.
if (args is ["system", string measurements])
{
    SystemSpeed.Print(measurements);
    return 0;
}

if (args is ["runs", string recording])
{
    RequirementSpeed.Print(recording);
    return 0;
}

if (args is not [string folder, .. string[] rest] || !Directory.Exists(Workload.DataFolder))
{
    Console.Error.WriteLine("Give a folder for the results, and set STABLEGP_DATA. build/bench.sh does both.");
    return 2;
}

if (args is ["ablation", string preset and ("guided" or "task"), .. string[] names])
{
    Ablation.Print(preset == "task" ? FitOptions.Task : FitOptions.Guided, names);
    return 0;
}

if (args is ["search", string shapes])
{
    RequirementSearch.Print(shapes);
    return 0;
}

Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(8).WithIterationCount(40);
IConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).WithArtifactsPath(folder);
var times = BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly)
    .Run(rest.Length > 0 ? rest : ["--filter", "*"], config)
    .SelectMany(summary => summary.Reports)
    .ToDictionary(
        report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name
            + string.Concat(report.BenchmarkCase.Parameters.Items.Select(p => p.Value)),
        report => new
        {
            seconds = 1e-9 * report.ResultStatistics?.Min,
            bytes = report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase),
        });
object latency = Latency.Measure(), controller = ControllerLatency.Measure(), arm = ControllerLatency.MeasureArm();
File.WriteAllText(
    Path.Combine(folder, "ours.json"),
    JsonSerializer.Serialize(new { times, latency, controller, arm, problems = Problems.All() }));
return 0;
