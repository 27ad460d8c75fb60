-- Makes invoices.db, with made-up customers and orders:
--
--   quoinlua --enable-library=sqlite make-database.lua [NUMBER OF INVOICES]
local sqlite = optional.sqlite
assert(sqlite.initialize())
local count = math.tointeger(tonumber(arg[1] or "12")) or error("the number of invoices must be a whole number", 0)

local customers = {
  { "Smith & Daughters", "12 Quay Street", "Galway" },
  { "Imprimerie Müller", "3, rue de l’Église", "Strasbourg" },
  { "100% Letterpress", "Unit #4, The Maltings", "Norwich" },
  { "Drukarnia Żółw", "ul. Długa 7", "Łódź" },
  { "paper_and_ink", "88 Harbour Road", "Hobart" },
}
local products = {
  { "Quoins, box of 12", 4850 }, { "Composing stick, 25 cm", 12900 }, { "Leads & slugs, 1 kg", 1875 },
  { "Black ink, 50% linseed", 2340 }, { "Cotton paper, 100 sheets", 6400 }, { "Type wash {odourless}", 990 },
}

os.remove("invoices.db")
local db <close> = assert(sqlite.open("invoices.db", { write = true }))
db:execute("begin")
db:execute("create table customer (id integer primary key, name text, street text, town text)")
db:execute("create table invoice (id integer primary key, number text, customer integer, day text, note text)")
db:execute("create table item (invoice integer, product text, quantity integer, cents integer)")
db:execute("create index items_of_an_invoice on item (invoice)")
for id, customer in ipairs(customers) do
  db:execute("insert into customer values (?, ?, ?, ?)", id, table.unpack(customer))
end
for id = 1, count do
  local note = id % 3 == 1 and "Take 2% off if you pay in 10 days." or nil
  db:execute("insert into invoice values (?, ?, ?, date('2025-01-01', ?), ?)", id, ("INV-%05d"):format(id),
    (id - 1) % #customers + 1, ("+%d days"):format(id // 3), note)
  for line = 1, id % 3 + 2 do
    local product = products[(id + line) % #products + 1]
    db:execute("insert into item values (?, ?, ?, ?)", id, product[1], id * line % 5 + 1, product[2])
  end
end
db:execute("commit")
