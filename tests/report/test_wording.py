"""The words of a calculation note."""

from services.report.wording import Wording


def test_a_clause_is_cited_in_the_language_of_the_note():
    clause = "S&P approval 2.7.1.1, by SIA 166 4.3.3"
    assert Wording("en").clause(clause) == clause
    assert Wording("fr").clause(clause) == "Avis Technique S&P 2.7.1.1, selon SIA 166 4.3.3"
