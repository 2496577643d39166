namespace Trap.Engine;

/// <summary>
/// The Quadrant Shrinking Method of Boland, Charkhgard and Savelsbergh (2017), for three objectives. The plane of two
/// of them is covered by a staircase of quadrants; the third is minimised in the quadrant at one end until that end is
/// used up, then at the other.
/// </summary>
internal static class QuadrantShrinking
{
    public static List<Point> Find(Oracle oracle)
    {
        ObjectiveSpace space = oracle.Space;
        if (space.Count < 3)
        {
            // Without a plane there are no quadrants, and the method is the ε-constraint sweep.
            return AllEfficient.Find(oracle, space.Everything);
        }

        int[] plane = [.. Enumerable.Range(0, 3).Where(i => i != space.Lead)];
        List<Point> found = [];

        // The first quadrant reaches furthest along plane[0], the last along plane[1].
        List<Region> quadrants = [space.Everything];
        for ((int along, int across) = (plane[0], plane[1]); quadrants.Count > 0; (along, across) = (across, along))
        {
            while (quadrants.Count > 0)
            {
                Region quadrant = quadrants[0];
                quadrants.RemoveAt(0);
                if (oracle.Minimise(space.Lead, quadrant) is not { } point)
                {
                    break;
                }

                found.Add(point);
                Region inner = quadrant.With(along, space.Next(along, point.Values[along]));
                if (quadrants.Count == 0 || !quadrants[0].Covers(inner))
                {
                    quadrants.Insert(0, inner);
                }

                quadrants.Insert(0, quadrant.With(across, space.Next(across, point.Values[across])));
            }

            quadrants.Reverse();
        }

        return found;
    }
}
