"""Puts each file in a catalogue. Options decide first, then its records, then its profile."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from wemi import profiles
from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.pipeline.catalogues import recognition
from wemi.pipeline.catalogues.memory import Memory, are_akin, closest, own_base
from wemi.pipeline.catalogues.recognition import Evidence
from wemi.pipeline.outcome import Input
from wemi.pipeline.recipe import Recipe
from wemi.pipeline.report import RunReport
from wemi.store.entry import RecordRow
from wemi.store.history import Catalogue
from wemi.store.update import Update

_NAME_IT = "name its catalogue with --base or --catalogue"


class Placement:
    def __init__(self, memory: Memory, update: Update, report: RunReport, *, as_one: bool) -> None:
        """`as_one`: all the files are of one catalogue, as the pages of a harvest are."""
        self._memory, self._update, self._report, self._as_one = memory, update, report, as_one
        self._given = given = memory.given
        self._profile = profiles.load(str(given.profile)) if given.profile else None
        self._possible = list(filter(self._is_allowed, memory.catalogues))
        self._detecting = Recipe(replace(given, profile=None), "", "")
        self._settled: dict[bool, Recipe] = {}
        self._said: set[tuple[str, str]] = set()

    def __call__(self, sample: Sequence[Input], is_marc: bool) -> Recipe:
        """The recipe for a MARC file's first records, or for one finding aid."""
        if is_marc in self._settled:
            return self._settled[is_marc]
        clue = sample[0].detected if sample else ""
        kind = "bibliographic" if is_marc else ""
        held = [one for one in self._possible if are_akin(one.kind, kind)]
        needs_mapping = held or self._as_one or (self._profile and not is_marc)
        if not (sample and needs_mapping):
            return self._memory.recipe(None, clue)
        evidence = self._examine(sample, held)
        recipe = self._choose(evidence, held, sample[0].file)
        if evidence.records and (self._as_one or not held):
            fixed = replace(recipe.options, profile=recipe.options.profile or evidence.clue)
            recipe = self._settled[is_marc] = replace(recipe, options=fixed)
        return recipe

    def _is_allowed(self, held: Catalogue) -> bool:
        if self._given.base:
            return held.base == self._given.base
        if self._profile and not self._profile.has_placeholder_base:
            was_moved = held.profile == self._profile.name and (held.is_named or held.is_inferred)
            return held.base == self._profile.base or was_moved
        return True

    def _examine(self, sample: Sequence[Input], held: list[Catalogue]) -> Evidence:
        recipes = {}
        for one in held:
            # A catalogue whose files are missing matters only if it turns out to be this one.
            with suppress(WemiError):
                recipes[one] = self._memory.recipe(one, sample[0].detected or one.clue)
        evidence = recognition.unchanged(sample, list(recipes.values()), self._update)
        if evidence.holders():
            return evidence

        def recipe_of(row: RecordRow) -> Recipe | None:
            there = [one for one in held if (one.base, one.kind) == (row.base, row.kind)]
            return recipes.get(there[0], self._detecting) if there else None

        return recognition.examine(sample, self._detecting, recipe_of, self._update)

    def _choose(self, evidence: Evidence, held: list[Catalogue], file: str) -> Recipe:
        clue = evidence.clue
        if not (evidence.records or self._profile or clue not in ("", "generic")):
            return self._memory.recipe(None, clue)
        base = self._given.base or self._base(evidence, held, file)
        if not (there := [one for one in held if one.base == base]):
            return self._memory.recipe(None, clue)
        is_same = base in evidence.holders()
        built_with = evidence.profiles[base] if is_same else ""
        is_named = bool(self._given.base) and not self._as_one
        one = closest(there, evidence.kind, clue, built_with, is_named)
        recipe = self._memory.recipe(one, clue, is_same=is_same)
        is_news = clue not in ("generic", one.profile) and clue != one.clue
        if recipe.options.profile and not self._profile and is_news:
            message = (
                f"this looks like {clue}, but the store holds {base} as {one.profile}, which is "
                f"kept; --profile {clue} --base {base} changes that"
            )
            self._warn(Diagnostic("catalogue-kept", "warning", message, file), base)
        return recipe

    def _base(self, evidence: Evidence, held: list[Catalogue], file: str) -> str:
        usual = own_base(self._given.profile or evidence.clue)
        if holders := evidence.holders():
            if usual not in holders and len(holders) > 1:
                raise WemiError(
                    f"stopped, with nothing changed: the store has the records of {file} under "
                    f"{' and '.join(sorted(holders))}; {_NAME_IT}"
                )
            return usual if usual in holders else holders[0]
        alike = {one.base for one in held if self._is_alike(one, evidence)}
        likely = {base for base in alike if evidence.same[base] >= evidence.clashing[base]}
        likely = {base for base in likely if evidence.same[base]} or likely
        if likely == {usual}:
            return usual
        if len(likely) == 1:
            base = likely.pop()
            message = (
                f"this is taken for new records of {base}, and built with its options; "
                f"if it is not, {_NAME_IT}"
            )
            self._warn(Diagnostic("catalogue-assumed", "warning", message, file), base)
            return base
        has_no_clue = evidence.clue == "generic" and not self._profile
        others = (alike or {one.base for one in held if has_no_clue}) - {usual}
        if others:
            message = (
                f"this goes under {usual}, since nothing shows that it belongs to "
                f"{' or '.join(sorted(others)[:5])}; {_NAME_IT}"
            )
            self._warn(Diagnostic("catalogue-unsure", "warning", message, file), usual)
        return usual

    def _is_alike(self, held: Catalogue, evidence: Evidence) -> bool:
        """Whether new records in such a file could be this catalogue's."""
        if evidence.same[held.base] and (held.is_inferred or evidence.clue == "generic"):
            return True
        if self._profile:
            return held.profile == self._profile.name
        # The release that noted no options took a Koha with Sudoc's numbers for Sudoc.
        was_sudoc = held.is_inferred and evidence.clue == "koha" and evidence.has_ppns
        return evidence.clue in (held.clue, held.profile) or (was_sudoc and held.clue == "sudoc")

    def _warn(self, warning: Diagnostic, base: str) -> None:
        if (warning.code, base) not in self._said:
            self._said.add((warning.code, base))
            self._report.note([warning])
