/// Keeps what is made from scripts between runs. It holds code that Trap will run, so only the user may write to it.
module internal Trap.Cli.ScriptCache

open System
open System.IO
open System.Security.Cryptography

/// An entry is a few kilobytes, and each saved state of a script makes one.
[<Literal>]
let private MostEntries = 200

let private usualPlace () : string =
    let home () =
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify)

    let caches =
        match Environment.GetEnvironmentVariable "XDG_CACHE_HOME" with
        | _ when OperatingSystem.IsWindows() -> Environment.GetFolderPath Environment.SpecialFolder.LocalApplicationData
        | null
        | "" -> Path.Combine(home (), ".cache")
        | given -> given

    Path.Combine(caches, "trap", "scripts")

/// Creates the folder, and tells whether it is this user's alone. On Windows its place in the profile sees to that.
let private claim (folder: string) : bool =
    let ownerOnly =
        UnixFileMode.UserRead ||| UnixFileMode.UserWrite ||| UnixFileMode.UserExecute

    try
        if not (Path.IsPathFullyQualified folder) then
            false
        elif OperatingSystem.IsWindows() then
            Directory.CreateDirectory(folder).Exists
        elif Directory.CreateDirectory(folder, ownerOnly).UnixFileMode = ownerOnly then
            // This fails for anyone but the owner, and on a disk that is read-only.
            File.SetUnixFileMode(folder, ownerOnly)
            true
        else
            false
    with
    | :? IOException
    | :? UnauthorizedAccessException -> false

/// Another process may have removed it first, and what is left behind does no harm.
let private remove (folder: string) : unit =
    try
        Directory.Delete(folder, recursive = true)
    with
    | :? IOException
    | :? UnauthorizedAccessException -> ()

/// Where the usual place is unsafe or cannot be written, a temporary folder serves for this run.
let private root: Lazy<string> =
    lazy
        (match usualPlace () with
         | folder when claim folder -> folder
         | _ ->
             let folder = Directory.CreateTempSubdirectory("trap-scripts-").FullName
             AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> remove folder)
             folder)

let private removeLeastUsed () : unit =
    DirectoryInfo(root.Value).GetDirectories()
    |> Array.sortByDescending _.LastWriteTimeUtc
    |> Seq.indexed
    |> Seq.iter (fun (rank, entry) ->
        if rank >= MostEntries then
            remove entry.FullName)

let hash (content: byte[]) : string =
    Convert.ToHexStringLower(SHA256.HashData content)

/// Does work in a new folder, which is removed afterwards.
let inDraft (work: string -> 'Value) : 'Value =
    let draft =
        Directory.CreateDirectory(Path.Combine(root.Value, "draft-" + Guid.NewGuid().ToString "N"))

    try
        work draft.FullName
    finally
        remove draft.FullName

/// Reads the entry that depends on these texts, after writing it if it is absent or damaged.
let fetch (key: string list) (write: string -> unit) (read: string -> 'Value) : 'Value =
    let entry =
        Path.Combine(root.Value, hash (Text.Encoding.UTF8.GetBytes(String.Join('\000', key))))

    let renew () =
        inDraft (fun draft ->
            write draft

            try
                Directory.Move(draft, entry)
            with :? IOException when Directory.Exists entry ->
                // Another process, such as another case of a study, has just stored the same.
                ())

        removeLeastUsed ()
        read entry

    if Directory.Exists entry then
        try
            Directory.SetLastWriteTimeUtc(entry, DateTime.UtcNow)
            read entry
        with
        | :? IOException
        | :? BadImageFormatException ->
            remove entry
            renew ()
    else
        renew ()
