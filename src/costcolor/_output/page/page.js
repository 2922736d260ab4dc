"use strict";
{
  const search = document.getElementById("search");
  const found = document.getElementById("found");
  const plain = (text) => text.normalize("NFKD").replace(/[\p{M}'’`]/gu, "").toLowerCase();
  const people = [...document.querySelectorAll(".person")].map((card) => [card, plain(card.querySelector("h3").textContent)]);

  const filter = () => {
    const words = plain(search.value).split(/\s+/).filter(Boolean);
    const shown = people.filter(([card, name]) => !(card.hidden = !words.every((word) => name.includes(word))));
    document.body.classList.toggle("searching", words.length > 0);
    found.textContent = words.length ? `${shown.length || "No"} ${shown.length === 1 ? "name matches" : "names match"}.` : "";
    return shown;
  };
  const reset = () => {
    search.value = "";
    filter();
  };

  search.addEventListener("input", () => {
    if (document.querySelector(".person:target")) {
      location.replace("#finder");
      search.focus();
    }
    filter();
  });
  search.form.addEventListener("submit", (event) => {
    event.preventDefault();
    const [first] = filter();
    if (first && search.value.trim()) {
      location.hash = first[0].id;
      reset();
    }
  });
  document.addEventListener("click", (event) => event.target.closest("a[href^='#']") && reset());
  search.form.hidden = false;
}
