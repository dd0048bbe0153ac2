@echo off
rem Finds a Python for scripts\run.py, which lists the jobs. A double click opens the dashboard.
setlocal
set "script=%~dp0scripts\run.py"
set "found="
if defined PYTHON call :try "%PYTHON%"
call :try "%~dp0.venv\Scripts\python.exe"
call :try py -3
call :try python
if not defined found goto missing

%found% "%script%" %*
set "status=%errorlevel%"
rem After a double click the window would close over the error.
if not "%status%"=="0" if "%~1"=="" pause
exit /b %status%

:missing
echo urncore needs Python 3.11 or newer, and none was found. 1>&2
echo Install it from https://www.python.org/downloads/ and then start run.cmd again. 1>&2
if "%~1"=="" pause
exit /b 1

rem Takes this Python if none has been found yet and it is new enough. The Microsoft Store's placeholder fails too.
:try
if defined found exit /b
call %* "%script%" --check-python <nul >nul 2>nul
if "%errorlevel%"=="0" set found=%*
exit /b
