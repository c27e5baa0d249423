using System.Text;

namespace FrbBayes.Files.Tests;

/// <summary>Writes the binary formats, for their readers' tests.</summary>
internal static class ArrayFiles
{
    public static byte[] Npy(double[] values, string shape, string type = "<f8")
    {
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. Numbers(values, type)];
    }

    public static byte[] Fits(double[] values, int side, int bits, params string[] cards)
    {
        string[] header = ["SIMPLE=T", $"BITPIX={bits}", "NAXIS=3", $"NAXIS1={side}", $"NAXIS2={side}", "NAXIS3=1", .. cards];
        string text =
            string.Concat(header.Select(card => $"{card.Split('=')[0],-8}= {card.Split('=')[1]} / a remark".PadRight(80)))
            + "END";
        return
        [
            .. Encoding.ASCII.GetBytes(text.PadRight(2880)),
            .. Numbers(
                values,
                bits switch
                {
                    -64 => ">f8",
                    -32 => ">f4",
                    _ => ">i2",
                }
            ),
        ];
    }

    private static IEnumerable<byte> Numbers(double[] values, string type) =>
        values
            .Select(value =>
                type[1..] switch
                {
                    "f8" => BitConverter.GetBytes(value),
                    "f4" => BitConverter.GetBytes((float)value),
                    _ => BitConverter.GetBytes((short)value),
                }
            )
            .SelectMany(bytes => type[0] == '>' ? Enumerable.Reverse(bytes) : bytes);
}
