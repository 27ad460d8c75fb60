-- Writes a PDF file by hand, for tests.

---Object 1 is the catalog, and the last one the information dictionary.
---@param objects string[] what stands between "obj" and "endobj"
---@return string
return function(objects)
  local file, places = "%PDF-1.6\n", {}
  for number, text in ipairs(objects) do
    places[number] = ("%010d 00000 n \n"):format(#file)
    file = ("%s%d 0 obj\n%s\nendobj\n"):format(file, number, text)
  end
  return ("%sxref\n0 %d\n0000000000 65535 f \n%strailer\n<< /Info %d 0 R /Root 1 0 R /Size %d >>\n"):format(
    file, #objects + 1, table.concat(places), #objects, #objects + 1) .. ("startxref\n%d\n%%%%EOF\n"):format(#file)
end
