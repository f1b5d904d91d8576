/// Valid files that use the rarer parts of their formats.
module StableGp.Tests.RareFiles

open System.IO
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.ParquetWriter

let private path (name: string) = fixture $"decoding/{name}"
let bytesOf (name: string) = File.ReadAllBytes(path name)
let decode (options: ReadOptions) (name: string) = Recordings.Read(path name, options)

let array (name: string) =
    decode (logs.WithVariable name) "corners.h5"

let three = plain [ 3; 1; 0 ]
