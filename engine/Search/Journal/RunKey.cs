using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Trap.Engine;

/// <summary>
/// The SHA-256 of all that a journal's facts depend on. Names, limits, ε and κ are left out, since no proof depends on
/// them. The method, the solver and the reduction are in, so that a cross-check never rests on the proofs that it
/// checks.
/// </summary>
internal static class RunKey
{
    public static byte[] Of(LinearModel model, SolveOptions options)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

        // Most rows are a few bytes long, and a call into the hash for each would cost more than the hashing.
        byte[] buffer = new byte[1 << 16];
        int used = 0;
        void Add<T>(params ReadOnlySpan<T> items)
            where T : struct
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(items);
            if (bytes.Length <= buffer.Length - used)
            {
                bytes.CopyTo(buffer.AsSpan(used));
                used += bytes.Length;
                return;
            }

            hash.AppendData(buffer, 0, used);
            hash.AppendData(bytes);
            used = 0;
        }

        void AddTerms(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients)
        {
            Add(columns.Length);
            Add(columns);
            Add(coefficients);
        }

        Add<byte>(Encoding.UTF8.GetBytes($"{options.Method} {options.Solver} {options.Reduction}\n"));
        Add(options.Resolution ?? 0);
        Add(model.VariableCount, model.RowCount, model.Objectives.Count);
        Add<bool>(model.IsInteger);
        foreach (double[] bounds in (double[][])[model.Lower, model.Upper, model.RowLower, model.RowUpper])
        {
            Add<double>(bounds);
        }

        for (int row = 0; row < model.RowCount; row++)
        {
            AddTerms(model.Rows.Indices(row), model.Rows.Values(row));
        }

        foreach (Objective objective in model.Objectives)
        {
            Add(objective.Sign, objective.IsScenario ? 1 : 0, objective.Constant);
            AddTerms(objective.Columns, objective.Coefficients);
        }

        hash.AppendData(buffer, 0, used);
        return hash.GetHashAndReset();
    }
}
