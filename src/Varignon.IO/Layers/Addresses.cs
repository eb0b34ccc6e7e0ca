namespace Varignon.IO.Layers;

/// <summary>Recognizes a file that gives its places by address, which takes a geocoder to read.</summary>
internal static class Addresses
{
    private static readonly string[] Words =
    [
        "address", "adresse", "adres", "anschrift", "direccion", "indirizzo", "endereco", "osoite",
        "street", "strasse", "straße", "postcode", "postalcode", "zipcode",
    ];

    public static bool IsColumn(string name)
    {
        string letters = Wording.Letters(name);
        return letters is "zip" or "plz"
            || (!letters.Contains("mail", StringComparison.Ordinal) && Array.Exists(Words, letters.Contains));
    }

    public static InputException WithoutCoordinates(string name) =>
        new($"{name} has addresses but no coordinates, and addresses are not looked up. "
            + "Geocode them first, to longitude and latitude.");
}
