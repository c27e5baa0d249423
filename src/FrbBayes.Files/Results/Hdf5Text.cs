using System.Buffers.Binary;
using System.Numerics;

namespace FrbBayes.Files.Results;

/// <summary>
/// Text of any length in an HDF5 file. PureHDF gives all of a file's strings one length, which netCDF's attributes fix at 16.
/// So names are written as lists of bytes, which HDF5 stores exactly as it stores strings, and are then marked as UTF-8 text.
/// The layouts are those of the HDF5 File Format Specification 3.0, sections IV.A.1.b and IV.A.2.d.
/// </summary>
internal static class Hdf5Text
{
    private const byte DatatypeMessage = 3;
    private const byte VariableLengthClass = 9;

    // A header is "OHDR", its version, its flags, the size of its messages, the messages, and a checksum.
    public static void MarkAsText(Stream stream, long address)
    {
        byte[] start = Read(stream, address, 14);
        if (!start.AsSpan().StartsWith("OHDR\x02"u8) || start[5] > 3)
            throw new InvalidOperationException("PureHDF wrote an unexpected object header.");
        int first = 6 + (1 << start[5]);
        int size = (int)new BigInteger(start.AsSpan(6..first), isUnsigned: true);
        byte[] header = Read(stream, address, first + size);

        // A message is its type, two bytes of size, its flags, and its content.
        int at = first;
        while (header[at] != DatatypeMessage)
            at += 4 + BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(at + 1));
        if ((header[at + 4] & 0x0F) != VariableLengthClass)
            throw new InvalidOperationException("PureHDF wrote an unexpected datatype.");
        header[at + 5] = 1; // A string, and not a sequence.
        header[at + 6] = 1; // In UTF-8.

        Span<byte> checksum = stackalloc byte[4];
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Lookup3(header));
        stream.Position = address;
        stream.Write(header);
        stream.Write(checksum);
    }

    private static byte[] Read(Stream stream, long address, int length)
    {
        var bytes = new byte[length];
        stream.Position = address;
        stream.ReadExactly(bytes);
        return bytes;
    }

    // Bob Jenkins's lookup3 hash, which takes twelve bytes at a time into three words.
    private static uint Lookup3(byte[] bytes)
    {
        var words = new uint[3];
        Array.Fill(words, 0xDEADBEEF + (uint)bytes.Length);
        for (int at = 0; at < bytes.Length; at++)
        {
            if (at > 0 && at % 12 == 0)
                Mix(words);
            words[at % 12 / 4] += (uint)bytes[at] << (8 * (at % 4));
        }

        int[] turns = [14, 11, 25, 16, 4, 14, 24];
        foreach ((int step, int turn) in turns.Index())
        {
            uint other = words[(step + 1) % 3];
            words[(step + 2) % 3] = (words[(step + 2) % 3] ^ other) - BitOperations.RotateLeft(other, turn);
        }

        return words[2];
    }

    private static void Mix(uint[] words)
    {
        int[] turns = [4, 6, 8, 16, 19, 4];
        foreach ((int step, int turn) in turns.Index())
        {
            uint other = words[(step + 2) % 3];
            words[step % 3] = (words[step % 3] - other) ^ BitOperations.RotateLeft(other, turn);
            words[(step + 2) % 3] += words[(step + 1) % 3];
        }
    }
}
