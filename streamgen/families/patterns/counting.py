"""The key of a set of patterns, and how many terms identify its permutations."""

from collections.abc import Iterable
from functools import cache

from streamgen.counting.permutations.avoiders import has_few_gaps, inverse
from streamgen.families.patterns.definition import Avoiding
from streamgen.families.permutations.counting import CountedPermutations
from streamgen.families.permutations.demands import Aspect, Demand, Permutation
from streamgen.names.amounts import Amount
from streamgen.seam.lengths import MEDIUM, SHORT, Length


class CountedAvoiders(Avoiding, CountedPermutations):
    @property
    def length(self) -> Length:
        """Twelve terms, unless the patterns are short and the states known to grow polynomially."""
        basis, lengths = self.basis, set(map(len, self.basis))
        if not basis or (lengths == {3} and not self._are_involutions):
            return MEDIUM
        if lengths != {3, 4} or self._are_involutions:
            return SHORT
        return MEDIUM if has_few_gaps(basis) or has_few_gaps(list(map(inverse, basis))) else SHORT

    def _normal_form(self) -> bytes:
        return self.least_image(range(8))

    def least_image(self, symmetries: Iterable[int]) -> bytes:
        """The least set of patterns under those of some symmetries that keep the species.

        A pattern is left out if it contains another that is avoided. An involution avoids the
        inverse of whatever it avoids. Consecutive patterns do not survive taking inverses.
        """
        own = {each for each in self.demands if each.aspect != "cycles"}
        if self._are_involutions:
            own |= {each._replace(of=inverse(each.of)) for each in own}
        avoided = [each.of for each in own if each.amount is Amount.NONE]
        kept = []
        for amount, aspect, pattern in own:
            if amount is not Amount.NONE or not _is_redundant(aspect, pattern, avoided):
                kept.append((amount.as_size, _images(pattern)))
        keeping = (0, 3, 4, 7) if self._are_involutions else range(8 if self.basis else 4)
        ways = set(symmetries).intersection(keeping)
        forms = (sorted((amount, images[way]) for amount, images in kept) for way in ways)
        return repr(min(forms)).encode()

    @property
    def _are_involutions(self) -> bool:
        return any(each.aspect == "cycles" for each in self.demands)


def _is_redundant(aspect: Aspect, pattern: Permutation, avoided: Iterable[Permutation]) -> bool:
    return any(len(each) < len(pattern) and _has(aspect, pattern, each) for each in avoided)


@cache
def _has(aspect: Aspect, pattern: Permutation, part: Permutation) -> bool:
    return not Demand(Amount.NONE, aspect, part).holds(pattern)


@cache
def _images(pattern: Permutation) -> list[Permutation]:
    """It, its reverse, its complement and both, and then the same of its inverse."""
    images: list[Permutation] = []
    for each in pattern, inverse(pattern):
        complement = tuple(len(each) - 1 - entry for entry in each)
        images += each, each[::-1], complement, complement[::-1]
    return images
