/// The tool beside links, redirections, pipes and signals, run from a shell.
module StableGp.Tests.FileSafetyTests

open System
open System.Diagnostics
open System.IO
open Expecto

/// Runs a script in a folder that holds in.csv and model.json, and gives what it prints. The tool is $tool.
let private script (text: string) =
    if not (OperatingSystem.IsLinux()) then
        skiptest "The scripts need Linux"

    inFolder (fun folder ->
        File.Copy(fixture "inputs/clean.csv", Path.Combine(folder, "in.csv"))
        File.Copy(fixture "version-1/np-guided.json", Path.Combine(folder, "model.json"))

        let info =
            ProcessStartInfo("sh", [ "-c"; "exec 2>&1 </dev/null; " + text ], RedirectStandardOutput = true)

        info.WorkingDirectory <- folder
        let host = Environment.GetEnvironmentVariable "DOTNET_HOST_PATH" |> Option.ofObj
        info.Environment["tool"] <- $"""{defaultArg host "dotnet"} {Shell.toolPath}"""
        use shell = Process.Start info
        shell.StandardOutput.ReadToEnd())

let private losses = [
    "a linked file", "ln -s in.csv link.csv; $tool fit link.csv -o in.csv"
    "a hard link", "ln in.csv link.csv; $tool fit link.csv -o in.csv"
    "a linked folder", "ln -s . latest; $tool fit in.csv -o latest/in.csv"
    "standard input", "$tool fit - -o in.csv < in.csv"
    "the points of step", "$tool step model.json -o in.csv < in.csv"
    "standard output", "$tool prepare in.csv >> in.csv"
    "a report on a model", "cp model.json in.csv; cp in.csv copy; $tool verify in.csv >> in.csv"
]

[<Tests>]
let tests =
    testList "File safety" [
        for name, command in losses do
            test $"an input is not replaced through {name}" {
                let said =
                    script $"cp in.csv copy; {command}; echo code $?; cmp in.csv copy && echo whole"

                Expect.stringEnds said "would be lost; choose another output\ncode 2\nwhole\n" "It is refused"
            }

        test "an open descriptor is appended to" {
            let said =
                script
                    "echo old > log; $tool prepare in.csv -o /dev/stdout >> log 2>/dev/null
                     $tool prepare in.csv -o /dev/fd/3 3>> log 2>/dev/null; head -n 1 log; grep -c demo log"

            Expect.equal said "old\n2\n" "The log keeps its lines"
        }

        test "a mistyped option is no file" {
            let said =
                script "$tool prepare in.csv -output=o.csv; $tool verify --jsno model.json; ls"

            Expect.stringContains said "unknown option '-output=o.csv'" "A dash is missing"
            Expect.stringContains said "unknown option '--jsno'" "Letters are swapped"
            Expect.stringEnds said "`\nin.csv\nmodel.json\n" "Nothing is written"
        }

        test "a pipe that does not block gets every row" {
            let said =
                script
                    "seq -f %g,2 5000 > points
                     { dd oflag=nonblock count=0 status=none; $tool step model.json < points; } |
                     { read -r header; sleep 0.3; wc -l; }"

            Expect.equal said "5000\n" "A row for each state"
        }

        test "a closed standard input is refused" {
            Expect.equal
                (script "timeout 60 $tool step model.json <&-")
                "stablegp: standard input is closed\n"
                "At once"
        }

        test "a hang-up leaves no temporary file" {
            let said =
                script
                    "mkfifo points; env --default-signal=HUP $tool step model.json -o out.csv < points & exec 3> points
                     for i in $(seq 1200); do ls -A | grep -q tmp && break; sleep 0.05; done
                     ls -A | grep -c tmp; kill -HUP $!; wait $! 2>/dev/null; ls -A"

            Expect.equal said "1\nin.csv\nmodel.json\npoints\n" "It was there, and is gone"
        }
    ]
