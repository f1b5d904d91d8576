/// A seeded mutation fuzzer for anything that reads bytes.
module StableGp.Tests.Fuzzer

open System
open Expecto

/// Sizes and counts that overflow, as they lie in a little-endian file.
let private extremes =
    [|
        0
        1
        -1
        255
        65536
        1 <<< 24
        200_000_000
        Int32.MaxValue
        Int32.MinValue
    |]
    |> Array.map BitConverter.GetBytes

let private tokens =
    ",|;|\t| |\n|\r|\"|#|.|-|:|e|1e999|1e-999|NaN|null|99999999999999999999999999|(|[|{|]|}|\uFEFF|µ".Split '|'
    |> Array.map Text.Encoding.UTF8.GetBytes

let private mutateOnce (random: Random) (seeds: byte[][]) (bytes: byte[]) =
    let pick (items: 'T[]) = items[random.Next items.Length]
    let at = random.Next(bytes.Length + 1)

    let replace (start: int) (count: int) (part: byte[]) =
        Array.concat [ bytes[.. start - 1]; part; bytes[start + count ..] ]

    match random.Next 16 with
    | 0 -> bytes[.. at - 1]
    | 1 -> replace at (random.Next 40) [||]
    | 2 -> replace at 0 bytes[at .. at + random.Next 80]
    | 3 -> replace at 0 (pick seeds).[at .. at + random.Next 80]
    | 4
    | 5 -> replace (at / 4 * 4) 4 (pick extremes)
    | 6
    | 7 -> replace at (random.Next 2) (pick tokens)
    | 8
    | 9 -> replace at 1 [| byte (random.Next 256) |]
    | 10
    | 11 -> replace at 1 [| '0'B + byte (random.Next 10) |]
    | _ -> replace at 1 (bytes[at..at] |> Array.map (fun old -> old ^^^ (1uy <<< random.Next 8)))

/// Feeds damaged copies of the seeds to a reader, which must neither throw nor allocate more than so many bytes.
/// STABLEGP_FUZZ_CASES and STABLEGP_SEED set the number of cases and the seed.
let run (mostBytes: int64) (seeds: byte[] list) (read: byte[] -> unit) =
    let seed = setting "STABLEGP_SEED" 1
    let random = Random seed
    let pool = List.toArray seeds

    for case in 1 .. setting "STABLEGP_FUZZ_CASES" 1000 do
        let input =
            (pool[random.Next pool.Length], [ 0 .. random.Next 3 ])
            ||> List.fold (fun bytes _ -> mutateOnce random pool bytes)

        let fail (fault: string) =
            failtest
                $"Case {case} of STABLEGP_SEED={seed} {fault}\nIts input in base 64: {Convert.ToBase64String input}"

        let before = GC.GetAllocatedBytesForCurrentThread()

        try
            read input
        with error ->
            fail $"threw {error}"

        let allocated = GC.GetAllocatedBytesForCurrentThread() - before

        if allocated > mostBytes then
            fail $"allocated {allocated} bytes"
