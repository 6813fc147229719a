' Mends our formulas in a workbook that comes from another PC or another program. No other cell is touched.
Option Explicit
Option Private Module

' Functions seen to be bound to this add-in in the workbook at hand, each as |NAME|.
Private bound As String

Public Sub BxlRepair(ByVal book As Workbook)
    Dim sheet As Worksheet, entry As Name, mended As String, found As String, mode As Long
    bound = ""
    ' A protected sheet, or a formula that Excel will not take back, is left as it is.
    On Error Resume Next
    For Each entry In book.Names
        found = ""
        mended = BxlBareFormula(entry.RefersTo, found)
        If found <> "" Then entry.RefersTo = mended
    Next entry
    For Each sheet In book.Worksheets
        RepairSheet sheet, mode
    Next sheet
    If mode <> 0 Then Application.Calculation = mode
End Sub

' mode receives the calculation mode to restore, once the first cell is changed.
Private Sub RepairSheet(ByVal sheet As Worksheet, ByRef mode As Long)
    Dim area As Range, formulas As Variant, r As Long, c As Long
    For Each area In sheet.UsedRange.SpecialCells(xlCellTypeFormulas).Areas
        formulas = area.Formula
        If IsArray(formulas) Then
            For r = 1 To UBound(formulas, 1)
                For c = 1 To UBound(formulas, 2)
                    If MayBeOurs(formulas(r, c)) Then RepairCell area.Cells(r, c), mode
                Next c
            Next r
        ElseIf MayBeOurs(formulas) Then
            RepairCell area, mode
        End If
    Next area
End Sub

' A quick sieve: every one of our names but DISPATCH has an underscore.
Private Function MayBeOurs(ByVal formula As String) As Boolean
    MayBeOurs = InStr(formula, "_") > 0 Or InStr(1, formula, "DISPATCH", vbTextCompare) > 0
End Function

Private Sub RepairCell(ByVal cell As Object, ByRef mode As Long)
    Dim target As Object, stored As String, mended As String, found As String, modern As Boolean
    On Error GoTo Skip
    Set target = cell
    If cell.HasArray Then Set target = cell.CurrentArray
    If target.Row <> cell.Row Or target.Column <> cell.Column Then Exit Sub
    stored = FormulaOf(cell, modern)
    mended = BxlBareFormula(stored, found)
    If found = "" Then Exit Sub
    If mended = stored Then
        If Not NeedsEntering(target, found) Then Exit Sub
    End If

    If mode = 0 Then
        mode = Application.Calculation
        Application.Calculation = xlCalculationManual
    End If
    If cell.HasArray Then
        target.FormulaArray = mended
    ElseIf modern Then
        cell.Formula2 = mended
    Else
        cell.Formula = mended
    End If
Skip:
End Sub

' Formula2 where Excel has it: writing Formula there would stop an array from spilling.
Private Function FormulaOf(ByVal cell As Object, ByRef modern As Boolean) As String
    FormulaOf = cell.Formula
    If cell.HasArray Then Exit Function
    On Error GoTo Older
    FormulaOf = cell.Formula2
    modern = True
Older:
End Function

' A stored value, or IFERROR, can hide an unbound name. So cells are calculated until one reaches the add-in.
Private Function NeedsEntering(ByVal target As Object, ByVal found As String) As Boolean
    NeedsEntering = ShowsNameError(target)
    If NeedsEntering Or InStr(bound, "|" & found & "|") > 0 Then Exit Function
    BxlWasCalled = False
    target.Calculate
    If BxlWasCalled Then bound = bound & "|" & found & "|" Else NeedsEntering = True
End Function

Private Function ShowsNameError(ByVal target As Object) As Boolean
    Dim shown As Variant
    shown = target.Cells(1, 1).Value2
    If IsError(shown) Then ShowsNameError = (shown = CVErr(xlErrName))
End Function

' The formula with any path or prefix taken off our functions. found receives the first of them.
Public Function BxlBareFormula(ByVal formula As String, ByRef found As String) As String
    Dim result As String, token As String, letter As String, quote As String, bare As String, i As Long
    For i = 1 To Len(formula)
        letter = Mid$(formula, i, 1)
        If quote <> "" Then
            token = token & letter
            If letter = quote Then quote = ""
        ElseIf InStr("(),;+-*/^&=<>{} @" & vbLf, letter) = 0 Then
            token = token & letter
            If letter = """" Or letter = "'" Then quote = letter
        Else
            If letter = "(" Then
                bare = OurName(token)
                If bare <> "" And UCase$(token) <> bare Then token = bare
                If found = "" Then found = bare
            End If
            result = result & token & letter
            token = ""
        End If
    Next i
    BxlBareFormula = result & token
End Function

Private Function OurName(ByVal spelling As String) As String
    Dim bare As String, bang As Long, prefix As Variant
    bare = UCase$(spelling)
    bang = InStrRev(bare, "!")
    If bang > 0 Then
        ' A function of the same name in someone else's add-in is not ours.
        If InStr(Left$(bare, bang), "BOILERXL") = 0 And Not Left$(bare, bang) Like "[[]*#]!" Then Exit Function
        bare = Mid$(bare, bang + 1)
    End If
    For Each prefix In Split("@PREFIXES@", " ")
        If Left$(bare, Len(prefix)) = prefix Then bare = Mid$(bare, Len(prefix) + 1)
    Next prefix
    If InStr(BxlFunctionNames(), " " & bare & " ") > 0 Then OurName = bare
End Function
