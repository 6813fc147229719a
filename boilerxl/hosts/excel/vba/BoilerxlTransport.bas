' Reaches the Python server through xlwings' DLL. The interpreter is fixed when the add-in is built:
' no workbook, config sheet or current folder has any say in it.
Option Explicit
Option Private Module

#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-@XLWINGS@.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef result As Variant, Optional ByVal config As String = "", Optional ByVal mode As Long = 1) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-@XLWINGS@.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef result As Variant, Optional ByVal config As String = "", Optional ByVal mode As Long = 1) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private dllLoaded As Boolean

' Starts the server if it is not running. Gives the server, or text that says why there is none.
Public Sub BxlConnect(ByRef server As Variant)
    If Not dllLoaded Then dllLoaded = LoadFrom(BxlPythonFolder())
    If Not dllLoaded Then dllLoaded = LoadFrom(BxlParentFolder())
    If Not dllLoaded Then
        server = DLL_NAME & " not found"
    Else
        XLPyDLLActivateAuto server, BxlServerCommand(), 1
    End If
End Sub

Private Function LoadFrom(ByVal folder As String) As Boolean
    Dim fullName As String
    fullName = folder & "\" & DLL_NAME
    LoadFrom = (LoadLibraryW(StrPtr(fullName)) <> 0)
End Function
