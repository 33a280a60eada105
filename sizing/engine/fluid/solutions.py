"""Names by which a plant means a solution in water. It boils and flows like water, not like what is dissolved in it."""

# Each name's spelling, with the dissolved chemical. Only a word such as "anhydrous" makes the name that chemical's.
SOLUTIONS = {
    **dict.fromkeys(("hydrochloricacid", "muriaticacid", "盐酸", "氢氯酸"), "Hydrogen chloride"),
    **dict.fromkeys(("hydrofluoricacid", "氢氟酸"), "Hydrogen fluoride"),
    **dict.fromkeys(("hydrobromicacid", "氢溴酸"), "Hydrogen bromide"),
    **dict.fromkeys(("hydrocyanicacid", "prussicacid", "氢氰酸"), "Hydrogen cyanide"),
    **dict.fromkeys(("carbolicacid", "石炭酸"), "Phenol"),
    "mea": "Monoethanolamine",
    "酒精": "Ethyl alcohol",
}
# As a gas, such a formula is the dry gas. As a liquid, it is more often the acid.
SOLUTIONS_IF_LIQUID = {"hcl": "Hydrogen chloride", "hf": "Hydrogen fluoride", "hbr": "Hydrogen bromide"}
UNDILUTED = frozenset({"dry", "pure", "gas", "liquefied"})  # meanings of the words in `everyday`
FROM_A_LIQUID = frozenset(
    {"fire_wetted", "boil_up", "runaway", "inbreathing", "outbreathing"}
)  # whose fluid is a liquid
